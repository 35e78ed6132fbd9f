import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { DEMO } from '@acr3901-internal/testing/web/browser';
import { expect, test } from 'vitest';
import { demoPages, isOnScreen, PHONE } from './demo-pages.js';

describeWith('the demo with its simulator', lacking('chromium', DEMO), () => {
  const open = demoPages();

  test('a browser without Web Bluetooth is told so, and gets no simulator in its place', async () => {
    const { page, click, sees } = await open();
    await sees('This browser has no Web Bluetooth');
    await click('Choose a reader');
    expect(await page.getByRole('alert').innerText()).toMatch(/no Web Bluetooth/);
    expect(await page.getByLabel('Source').innerText()).toBe('No reader');
  });

  test('ATR, console and trace', async () => {
    const { page, sees, state, send, tab, click, choose, save } = await open('iso');
    await state('Source', 'Simulated reader');
    await tab('ATR');
    await sees('T=1 blocks of up to 254 bytes');
    expect(await (await send('00A4000C02 0909')).innerText()).toMatch(/6A82\s+File or app/);
    const markup = Buffer.from('<img src=x>').toString('hex');
    const tree = (await send(`80EE0000 0F 610D 500B${markup} 00`)).locator('.tlv .tlv');
    expect(await tree.innerText()).toMatch(/Application label.*<img src=x>/s);
    await send('00200080 04 31323334');

    const prompt = page.getByLabel('Command APDU');
    for (const key of ['ArrowUp', 'ArrowUp', 'ArrowUp']) await prompt.press(key);
    expect(await prompt.inputValue()).toBe('00 A4 00 0C 02 09 09');
    await prompt.fill('00A4000005 01');
    await sees('Lc announces 5 data bytes');

    await page.getByRole('tab', { name: 'APDU' }).press('ArrowRight');
    await page.keyboard.press('ArrowRight');
    const layers = await page.locator('.trace ol .tag').allInnerTexts();
    expect(layers.join()).toBe('Sent APDU,Sent frame,Sent packets,Got packets,Got frame,Got APDU');
    const trace = String(await save('Save'));
    expect(trace).toContain('00 20 00 80 (hidden)');
    expect(trace).not.toContain('31 32 33 34');

    await choose('Transmit power', '-6');
    await sees('08 01 02');
    await click('Fall asleep');
    await state('Reader state', 'Asleep');
    expect(await (await send('0084000008')).innerText()).toMatch(/9000.*powered anew/s);
    await click('Power off');
    await state('Card state', 'Not powered');
    await click('Remove');
    await tab('ATR');
    await sees('Once a card is in');
  });

  test('a PIN, refused or mistyped, is not recalled, and leaves with the card', async () => {
    const { page, send, click, state, tab, save } = await open('iso');
    await send('00 84 00 00 08');
    for (const pin of ['00 20 00 80 04 39393939', '00 02 00 80 04 31323334', '31323334']) {
      expect(await (await send(pin)).getByRole('button').isDisabled()).toBe(true);
    }
    await page.getByLabel('Command APDU').press('ArrowUp');
    expect(await page.getByLabel('Command APDU').inputValue()).toBe('00 84 00 00 08');
    await click('Remove');
    await state('Card state', 'No card');
    expect(await page.locator('.command').allInnerTexts()).toEqual([
      'hidden',
      '00 02 00 80 hidden',
      '00 20 00 80 hidden',
      '00 84 00 00 08',
    ]);
    await tab('Trace');
    const trace = String(await save('Save'));
    expect(trace).toMatch(/^ +\d+\.\d{3} > apdu .*00 84 00 00 08$/m);
    expect(trace).not.toMatch(/31 32 33 34|39 39 39 39/);
  });

  test('a right code is painted as success; the last attempt asks, and its 90 00 is not', async () => {
    const { page, send, answer } = await open('SLE4442');
    await send('FF A4 00 00 01 06');
    const right = await send('FF 20 00 00 03 FFFFFF');
    expect(await right.locator('.badge').getAttribute('class')).toContain('good');
    // Until it is selected again, the chip stays unlocked and a wrong code costs nothing.
    await send('FF A4 00 00 01 06');
    const sendWrong = () => send('FF 20 00 00 03 000000');
    for (let i = 0; i < 2; i++) await sendWrong();
    expect(await answer('dismiss', sendWrong)).toContain('One attempt is left');
    await answer('accept', sendWrong);
    const entry = page.locator('.exchanges > li').first();
    expect(await entry.locator('.status').innerText()).toMatch(/9000.*locked/is);
    expect(await entry.locator('.badge').getAttribute('class')).not.toContain('good');
  });

  test('on a phone, what matters is on screen and nothing is cut', async () => {
    const { page, click, choose, stays } = await open(undefined, { width: 360, height: 640 });
    expect(await isOnScreen(page.getByRole('button', { name: 'Start the simulator' }))).toBe(true);
    await click('Start the simulator');
    await page.getByRole('article').waitFor();
    for (const part of await page.locator('.top > :visible, [role=tab]').all()) {
      expect(await isOnScreen(part), await part.innerText()).toBe(true);
    }
    expect(await page.locator('h1').evaluate((h1) => h1.scrollWidth - h1.clientWidth)).toBe(0);
    await choose('Simulated card', 'estonian-id');
    expect(await isOnScreen(page.getByRole('article', { name: /Eston/ }))).toBe(true);
    const sizes = await page
      .locator('.face :is(h3, p, dt, dd, span)')
      .evaluateAll((all) => all.map((part) => Number.parseFloat(getComputedStyle(part).fontSize)));
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(11);
    await click('Switch off');
    await page.getByRole('button', { name: 'Check this reader' }).scrollIntoViewIfNeeded();
    await stays('The page keeps trying');
    await click('Switch on');
    await page.getByRole('article', { name: /Eston/ }).waitFor();
  });

  test('the card picker has room for its longest name', async () => {
    const { page } = await open('iso');
    for (const viewport of [{ width: 1280, height: 900 }, PHONE]) {
      await page.setViewportSize(viewport);
      const spare = await page
        .getByRole('combobox', { name: 'Simulated card' })
        .evaluate((select) => {
          const given = select.offsetWidth;
          select.style.width = 'max-content';
          const needed = select.offsetWidth;
          select.style.width = '';
          return given - needed;
        });
      expect(spare).toBeGreaterThanOrEqual(0);
    }
  });

  test('Cancel works while the simulator is being fetched', async () => {
    const { page, click } = await open();
    const held = new Promise((resolve) => page.route('**/specimens-*.js', resolve));
    await click('Start the simulator');
    await click('Cancel');
    await page.getByText('Connecting…').waitFor({ state: 'detached' });
    await Promise.all([page.waitForEvent('requestfinished'), (await held).continue()]);
    await page.waitForTimeout(1000);
    expect(await page.getByLabel('Source').innerText()).toBe('No reader');
  });

  test('the focus stays at hand after Start, Read card, Write, Send and Disconnect', async () => {
    const { page, click, choose, sees, type, send } = await open();
    const focusIsIn = (selector) => page.locator(`:is(${selector}):focus-within`).waitFor();
    await choose('Card', 'AT24C01');
    await click('Start the simulator');
    await focusIsIn('#tab-Memory');
    await click('Read card');
    await sees('No edits');
    await focusIsIn('#view-Memory [type=submit]');
    await type('0000', '42');
    await click('Review changes');
    await click('Write');
    await sees('Wrote 1 byte');
    await focusIsIn('#view-Memory');
    await send('FF B0 00 00 01');
    await focusIsIn('.prompt');
    await click('Disconnect');
    await focusIsIn('main.start');
  });

  test('a check of the reader gives a report to copy or save, and leads back to the card', async () => {
    const { page, click, choose, sees, state, save } = await open('iso', PHONE);
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await choose('Sleep after', '120');
    await click('Check this reader');
    await click('Copy the report');
    await sees('Copied.');
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    for (const part of ['is simulated', 'V1.23']) expect(copied).toContain(part);
    expect(copied).not.toContain('No key was tried');
    expect(String(await save('Save the report'))).toBe(copied);
    expect(await isOnScreen(page.locator('.report .tiles'))).toBe(true);
    const width = (report) => Math.max(report.scrollWidth, document.documentElement.scrollWidth);
    expect(await page.locator('.report').evaluate(width)).toBe(PHONE.width);
    await click('Back to the card');
    await state('Card state', 'Powered');
    expect(await page.getByRole('combobox', { name: 'Sleep after' }).inputValue()).toBe('120');
  });
});

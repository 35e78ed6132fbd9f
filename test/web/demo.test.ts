import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { describeWith, lacking } from '../support/needs.js';
import { controls, DEMO, launch, serveDemo } from './browser.js';

describeWith('the demo with its simulator', lacking('chromium', DEMO), () => {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveDemo>>;

  beforeAll(async () => {
    [browser, site] = await Promise.all([launch(), serveDemo()]);
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  async function open(card?, viewport = { width: 1280, height: 900 }) {
    const page = await browser.newPage({ viewport });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(site.origin);
    const ui = controls(page);
    if (card) {
      await ui.choose('Card', card);
      await ui.click('Start the simulator');
      await ui.state('Card state', 'Powered');
    }
    if (card && !card.startsWith('iso')) {
      await ui.tab('Memory');
      await ui.click('Read card');
      await ui.byte('0000').waitFor();
    }
    return { page, ...ui };
  }

  test('a browser without Web Bluetooth is told so, and gets no simulator in its place', async () => {
    const { page, click } = await open();
    await click('Choose a reader');
    expect(await page.getByRole('alert').innerText()).toMatch(/no Web Bluetooth/);
    expect(await page.getByLabel('Source').innerText()).toBe('No reader');
  });

  test('ATR, console and trace', async () => {
    const { page, sees, state, send, tab, click, choose } = await open('iso');
    await state('Source', 'Simulated reader');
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
    const [saved] = await Promise.all([page.waitForEvent('download'), click('Save')]);
    const trace = readFileSync(await saved.path(), 'utf8');
    expect(trace).toContain('00 20 00 80 (hidden)');
    expect(trace).not.toContain('31 32 33 34');

    await choose('Transmit power', '-6');
    await sees('08 01 02');
    await click('Fall asleep');
    await state('Reader state', 'Asleep');
    expect(await (await send('0084000008')).innerText()).toMatch(/9000.*powered anew/s);
    await click('Remove');
    await tab('ATR');
    await sees('Once a card is in');
  });

  test('the last attempt at a code needs its own consent', async () => {
    const { page, present, state, click } = await open('SLE4442');
    await present('000001');
    await state('Attempts', '2 attempts left');
    await present('000002');
    await state('Attempts', '1 attempt left');
    await page.getByLabel(/bytes in hex/).fill('FFFFFF');
    expect(await page.getByRole('button', { name: 'Present' }).isDisabled()).toBe(true);
    await page.getByLabel('Use the last attempt').check();
    await click('Present');
    await state('Attempts', '3 attempts left');
  });

  test('protected bytes are marked and take no edit', async () => {
    const { send, tab, click, byte, type, page } = await open('SLE4418');
    await send('FF D1 00 21 01 FF');
    await tab('Memory');
    await click('Read card');
    await page.getByLabel('Byte 0021, user data, protected for good').waitFor();
    await type('0020', '1122');
    expect([await byte('0020').inputValue(), await byte('0021').inputValue()]).toEqual([
      '11',
      'FF',
    ]);
    for (const key of ['ArrowLeft', 'Escape']) await page.keyboard.press(key);
    expect(await byte('0020').inputValue()).toBe('FF');
  });

  test('edits outlive a power cycle, but are not offered to another card', async () => {
    const { click, choose, sees, byte, type, state } = await open('AT24C02');
    await type('0000', '42');
    await click('Drop the link');
    await sees('from before the card lost power');
    await state('Card state', 'Powered');
    await click('Read card');
    await sees('1 byte edited');
    expect(await byte('0000').inputValue()).toBe('42');
    await choose('Simulated card', 'AT24C01');
    await state('Card state', 'Powered');
    await click('Read card');
    await sees('your edits were dropped');
    expect(await byte('0000').inputValue()).toBe('FF');
  });

  test('a dump is saved and loaded, and a wrong file is refused', async () => {
    const { page, click, sees, byte, type, present } = await open('SLE4442');
    const [saved] = await Promise.all([page.waitForEvent('download'), click('Save dump')]);
    const dump = readFileSync(await saved.path());
    const load = (name, buffer) =>
      page.locator('[type=file]').setInputFiles({ name, buffer, mimeType: 'text/plain' });
    await load('big.bin', Buffer.alloc(1024));
    await sees('big.bin is not a dump of an SLE4442: it has 1,024 bytes, not 256');
    await load('notes.txt', Buffer.alloc(256, 'text'));
    await sees("which is not this chip's header");

    await type('0000', '55');
    expect(await byte('0000').inputValue()).toBe('A2');
    await load('mine.bin', dump.fill(0x77, 0x1f, 0x24));
    await sees('4 bytes to change. Left as on the card: 1 read-only byte');
    await click('Review changes');
    await sees('No code has been presented');
    await click('Write');
    await sees('The chip ignores a write before the code');
    await present('FFFFFF');
    await click('Review changes');
    await click('Write');
    await sees('Wrote 4 bytes');
    await click('Remove');
    await click('Insert');
    await click('Read card');
    await sees('3 attempts left');
    expect(await byte('0023').inputValue()).toBe('77');
  });

  test.each([
    ['AT24C16', '00FF', undefined],
    ['AT88SC1608', '0010', 'FFFFFF'],
    ['AT88SC102', '0018', 'FFFF'],
  ])('an %s is edited at phone width', async (card, address, code) => {
    const { page, present, state, type, click, sees } = await open(card, {
      width: 360,
      height: 740,
    });
    if (code) {
      await present(code);
      await sees('The card accepted');
      await state('Attempts', 'Unlocked');
    }
    await type(address, '0102');
    await click('Review changes');
    await click('Write');
    await sees('Wrote 2 bytes');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});

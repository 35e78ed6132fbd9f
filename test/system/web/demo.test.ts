import { readFileSync } from 'node:fs';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { DEMO } from '@acr3901-internal/testing/web/browser';
import { expect, test } from 'vitest';
import { demoPages, PHONE } from './demo-pages.js';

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
    const { page, sees, state, send, tab, click, choose } = await open('iso');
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
    await sees('The card has lost power or changed');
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

  const loadFile = (page, name, buffer) =>
    page.locator('[type=file]').setInputFiles({ name, buffer, mimeType: 'text/plain' });

  async function startLongWrite(card, size) {
    const ui = await open(card);
    await loadFile(ui.page, 'full.bin', Buffer.alloc(size, 0x11));
    await ui.click('Review changes');
    await ui.click('Write');
    await ui.sees(/Writing [1-9]/);
    return ui;
  }

  test('a write that was cut off can be finished', async () => {
    const { page, click, sees, state, byte } = await startLongWrite('AT24C16', 2048);
    await click('Drop the link');
    await sees('The write stopped at');
    await state('Card state', 'Powered');
    await click('Read card');
    await sees(/bytes edited|were dropped/);
    expect(await page.locator('.activity').innerText()).toMatch(/bytes edited/);
    expect(await byte('0000').getAttribute('class')).not.toContain('edited');
    await click('Review changes');
    await click('Write');
    await sees('and read them back');
  });

  test('the reading that follows a cancelled write shows progress and can be cancelled', async () => {
    const { click, sees } = await startLongWrite('AT24C128', 16_384);
    await click('Cancel');
    await sees(/Reading \d+ of/);
    await click('Cancel');
    await sees('The write stopped at');
    await sees('Read it again');
  });

  test('bytes changed from the console are not written back', async () => {
    const { page, send, tab, type, click, sees, byte } = await open('SLE4432');
    await send('FF D0 00 40 01 AA');
    await tab('Memory');
    await type('0020', '01');
    await click('Review changes');
    await sees(/has changed since|Write \d/);
    expect(await page.getByRole('dialog').count()).toBe(0);
    await click('Review changes');
    await click('Write');
    await sees('Wrote 1 byte');
    expect(await byte('0040').inputValue()).toBe('AA');
  });

  test('an edit in a zone that has closed again is neither called written nor lost unsaid', async () => {
    const { page, present, type, click, sees } = await open('SLE4404');
    await present('FFFF');
    await sees('The card accepted');
    await type('0010', '01');
    await present('0000');
    await sees('Wrong user code');
    await click('Review changes');
    await sees(/now hides|Write \d/);
    expect(await page.getByRole('dialog').count()).toBe(0);
    await click('Read card');
    await sees('now hidden or protected were dropped');
  });

  test('a password that the card no longer takes is not sent again', async () => {
    const { present, choose, send, tab, click, sees, state } = await open('AT88SC1608');
    const unlock = async (password) => {
      await present(password);
      await sees('The card accepted');
    };
    const sendAside = async (...commands) => {
      for (const command of commands) await send(command);
      await tab('Memory');
    };
    await choose('Set', '7');
    await unlock('FFFFFF');
    // Zone 0 gets to need password set 7, whose write password then changes.
    await sendAside('FF D1 00 10 01 3F', 'FF D1 00 79 03 112233');
    await unlock('112233');
    await click('Read card');
    await sees('No edits');

    await sendAside('FF D1 00 79 03 445566');
    await click('Read card');
    await sees('Wrong write password 7');
    await state('Attempts', '7 attempts left');
    await click('Read card');
    await sees('The card may be hiding');
    await state('Attempts', '7 attempts left');
  });

  test('a dump is saved and loaded, and a wrong file is refused', async () => {
    const { page, click, sees, byte, type, present } = await open('SLE4442');
    const [saved] = await Promise.all([page.waitForEvent('download'), click('Save dump')]);
    const dump = readFileSync(await saved.path());
    const load = (name, buffer) => loadFile(page, name, buffer);
    await load('big.bin', Buffer.alloc(1024));
    await sees('big.bin is not a dump of an SLE4442: it has 1024 bytes, not 256');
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

  test('a dump in rows of hex loads like the raw file', async () => {
    const { page, sees, byte } = await open('AT24C01');
    const rows =
      '00000000  ca fe ff ff  |....|\r\n00000004  ff ff ff ff  |....|\r\n*\r\n00000080\r\n';
    await loadFile(page, 'card.txt', Buffer.from(rows));
    await sees('Loaded card.txt: 2 bytes to change');
    expect(await byte('0001').inputValue()).toBe('FE');
    await loadFile(page, 'short.hex', Buffer.alloc(128, 'AB'));
    await sees('it is hex text');
    expect(await page.getByRole('alert').innerText()).not.toContain('`');
  });

  test('a paste is taken in any spelling of hex, or refused aloud', async () => {
    const { page, byte, sees } = await open('SLE4432');
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    const paste = async (address, text) => {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await byte(address).click();
      await page.keyboard.press('ControlOrMeta+V');
    };
    for (const [row, text] of ['CA:FE', '0xCA, 0xFE', 'ca # first\r\nfe\n'].entries()) {
      await paste(`00${row + 2}0`, text);
      await sees(`${2 * row + 2} bytes edited`);
      expect(await byte(`00${row + 2}1`).inputValue()).toBe('FE');
    }
    await paste('0050', 'CAF');
    await sees(/Nothing was pasted.*odd number/);
    await paste('0050', '0050: 41 42');
    await sees(/Nothing was pasted.*starts with an address/);
    expect(await byte('0050').inputValue()).toBe('FF');
    await paste('0000', '00');
    await sees('1 byte fell outside');
  });

  test.each(['Disconnect', 'Check this reader'])(
    '%s asks before it discards edits',
    async (name) => {
      const { page, type, click, byte } = await open('AT24C01');
      await type('0000', '42');
      const answer = (how) =>
        page.waitForEvent('dialog').then((dialog) => dialog[how]().then(() => dialog.message()));
      const [question] = await Promise.all([answer('dismiss'), click(name)]);
      expect([question, await byte('0000').inputValue()]).toEqual([
        expect.stringContaining('1 edited byte'),
        '42',
      ]);
      await Promise.all([answer('accept'), click(name)]);
      await byte('0000').waitFor({ state: 'detached' });
    },
  );

  test('Up and "Use again" pass over a PIN, refused or mistyped', async () => {
    const { page, send } = await open('iso');
    await send('00 84 00 00 08');
    for (const pin of ['00 20 00 80 04 39393939', '00 02 00 80 04 31323334', '31323334']) {
      expect(await (await send(pin)).getByRole('button').isDisabled()).toBe(true);
    }
    await page.getByLabel('Command APDU').press('ArrowUp');
    expect(await page.getByLabel('Command APDU').inputValue()).toBe('00 84 00 00 08');
  });

  test('90 00 to a code means locked, and is not painted as success', async () => {
    const { send } = await open('SLE4442');
    for (let i = 0; i < 2; i++) await send('FF 20 00 00 03 000000');
    const entry = await send('FF 20 00 00 03 000000');
    expect(await entry.locator('.status').innerText()).toMatch(/9000.*locked/is);
    expect(await entry.locator('.badge').getAttribute('class')).not.toContain('good');
  });

  test.each([360, 375, 390])(
    'at %i px the header fits, and the tabs start in view',
    async (width) => {
      const { page } = await open('iso', { width, height: 640 });
      for (const part of await page.locator('.top > :visible, [role=tab]').all()) {
        const { x, y, width: wide, height } = await part.boundingBox();
        expect([x >= 0, x + wide <= width, y >= 0, y + height < 640]).toEqual([
          true,
          true,
          true,
          true,
        ]);
      }
      const { y } = await page.getByRole('tablist').boundingBox();
      expect(y).toBeGreaterThanOrEqual((await page.locator('.top').boundingBox()).height);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    },
  );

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

  test('a check of the reader gives a report to copy, and leads back to the card', async () => {
    const { page, click, sees, state } = await open('iso');
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await click('Check this reader');
    await click('Copy the report');
    await sees('Copied.');
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    expect(copied).toBe(await page.locator('.report').textContent());
    for (const part of ['is simulated', 'V1.23']) expect(copied).toContain(part);
    await click('Back to the card');
    await state('Card state', 'Powered');
  });

  test.each([
    ['AT24C16', '00FF', undefined],
    ['AT88SC1608', '0010', 'FFFFFF'],
    ['AT88SC102', '0018', 'FFFF'],
  ])('an %s is edited at phone width', async (card, address, code) => {
    const { page, present, state, type, click, sees } = await open(card, PHONE);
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

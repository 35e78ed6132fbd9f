import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { DEMO } from '@acr3901-internal/testing/web/browser';
import { expect, test } from 'vitest';
import { demoPages, PHONE } from './demo-pages.js';

describeWith("the demo's Memory tab", lacking('chromium', DEMO), () => {
  const open = demoPages();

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
    const { send, tab, byte, type, page } = await open('SLE4418');
    await send('FF D1 00 21 01 FF');
    await tab('Memory');
    await page.getByLabel('Byte 0021, user data, protected for good').waitFor();
    await type('0020', '1122');
    expect([await byte('0020').inputValue(), await byte('0021').inputValue()]).toEqual([
      '11',
      'FF',
    ]);
    for (const key of ['ArrowLeft', 'Escape']) await page.keyboard.press(key);
    expect(await byte('0020').inputValue()).toBe('FF');
  });

  test('edits outlive a power cycle, and nothing drops them without a question', async () => {
    const { click, choose, sees, byte, type, answer, load } = await open('AT24C02');
    await type('0000', '42');
    await click('Reset');
    await sees('The card has lost power or changed');
    await click('Read card');
    await sees('1 byte edited');

    const refuse = async (action) => {
      expect(await answer('dismiss', action)).toContain('1 edited byte');
      expect(await byte('0000').inputValue()).toBe('42');
    };
    for (const name of ['Discard', 'Disconnect', 'Check this reader'])
      await refuse(() => click(name));
    await refuse(() => load('other.bin', Buffer.alloc(256, 0x11)));
    await choose('Chip', 'AT24C01');
    await refuse(() => click('Read card'));
    await choose('Simulated card', 'AT24C01');
    await sees('The card has lost power or changed');
    await refuse(() => click('Read card'));
    await answer('accept', () => click('Read card'));
    await sees('your edits were dropped');
    expect(await byte('0000').inputValue()).toBe('FF');
    await type('0000', '42');
    await answer('accept', () => click('Discard'));
    await sees('No edits');
  });

  test('edits do not go unannounced to a card that only reads the same', async () => {
    const { page, click, sees, type, answer } = await open('AT24C01');
    await type('0000', '42');
    await click('Remove');
    await sees('The card has lost power or changed');
    await click('Insert');
    await answer('accept', () => click('Read card'));
    await click('Review changes');
    expect(await page.getByRole('button', { name: 'Write' }).isDisabled()).toBe(true);
    await page.getByLabel('The card has changed, or may have').check();
    await click('Write');
    await sees('Wrote 1 byte');
    await type('0001', '43');
    await click('Review changes');
    await sees('Write 1 byte to');
    expect(await page.getByRole('dialog').getByRole('checkbox').count()).toBe(0);
  });

  test('a chip that is named wrongly is left as it was', async () => {
    const { click, choose, sees, save } = await open('AT24C16');
    const before = await save('Save dump');
    await choose('Chip', 'AT24C32');
    await click('Read card');
    await sees('Choose another chip');
    await choose('Chip', 'AT24C16');
    await click('Read card');
    await sees('No edits');
    expect(await save('Save dump')).toEqual(before);
  });

  test('a chip whose halves are identical is read after a question', async () => {
    const { click, sees, send, tab, byte, answer } = await open('AT24C02');
    for (const address of ['00', '80']) await send(`FF D0 00 ${address} 01 AA`);
    await click('Reset');
    await tab('Memory');
    expect(await answer('dismiss', () => click('Read card'))).toContain('repeats the first');
    await sees('Choose another chip');
    await answer('accept', () => click('Read card'));
    await sees('No edits');
    expect(await byte('0080').inputValue()).toBe('AA');
  });

  test('typing stops at the last cell, Backspace steps back, and a dump is what the grid shows', async () => {
    const { page, type, sees, save } = await open('AT24C01');
    const lastCells = async () => (await save('Save dump')).subarray(-3).toString('hex');
    await type('007E', '11 22 33');
    await sees('1 byte fell outside');
    expect(await lastCells()).toBe('ff1122');
    await sees('with 2 edited bytes not yet written');
    await type('007D', 'AA BB CC');
    for (const key of ['Backspace', 'Backspace']) await page.keyboard.press(key);
    expect(await lastCells()).toBe('aaffff');
  });

  async function startLongWrite(card, size) {
    const ui = await open(card);
    await ui.load('full.bin', Buffer.alloc(size, 0x11));
    await ui.click('Review changes');
    await ui.click('Write');
    await ui.sees(/Writing [1-9]/);
    return ui;
  }

  test('a write that was cut off can be finished', async () => {
    const { page, click, sees, stays, answer, state, byte } = await startLongWrite('AT24C16', 2048);
    await click('Drop the link');
    await stays('The write stopped at');
    await state('Card state', 'Powered');
    await answer('accept', () => click('Read card'));
    await sees(/bytes edited|were dropped/);
    expect(await page.locator('.activity').innerText()).toMatch(/bytes edited/);
    expect(await byte('0000').getAttribute('class')).not.toContain('edited');
    await click('Review changes');
    await page.getByLabel('The card has changed, or may have').check();
    await click('Write');
    await sees('and read them back');
  });

  test('the reading that follows a cancelled write shows progress and can be cancelled', async () => {
    const { click, sees } = await startLongWrite('AT24C128', 16_384);
    await click('Cancel');
    await sees(/Reading \d+ of/);
    await click('Cancel');
    await sees('The write stopped at');
    await sees('Press Read card');
  });

  test('attempts, lock and bytes are fresh after commands from the APDU tab', async () => {
    const { page, send, tab, type, click, sees, byte, present, state } = await open('SLE4442');
    await type('0020', '01');
    await send('FF A4 00 00 01 06');
    await send('FF 20 00 00 03 000000');
    await tab('Memory');
    await state('Attempts', '2 attempts left');
    await present('FFFFFF');
    await state('Attempts', 'Unlocked');
    await send('FF D0 00 40 01 AA');
    await tab('Memory');
    await state('Attempts', '3 attempts left');
    expect(await page.getByLabel('Attempts').innerText()).not.toContain('Unlocked');
    expect(await byte('0040').inputValue()).toBe('AA');
    await present('FFFFFF');
    await click('Review changes');
    await click('Write');
    await sees('Wrote 1 byte');
    expect([await byte('0020').inputValue(), await byte('0040').inputValue()]).toEqual([
      '01',
      'AA',
    ]);
  });

  test('an edit in a zone that has closed again is neither called written nor lost unsaid', async () => {
    const { page, present, type, click, sees, answer } = await open('SLE4404');
    await present('FFFF');
    await sees('The card accepted');
    await type('0010', '01');
    await present('0000');
    await sees('Wrong user code');
    await click('Review changes');
    await sees(/now hides|Write \d/);
    expect(await page.getByRole('dialog').count()).toBe(0);
    await answer('accept', () => click('Read card'));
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
      await sees('No edits');
    };
    await choose('Set', '7');
    await unlock('FFFFFF');
    // Zone 0 gets to need password set 7, whose write password then changes.
    await sendAside('FF D1 00 10 01 3F', 'FF D1 00 79 03 112233');
    await choose('Set', '7');
    await unlock('112233');
    await click('Read card');
    await sees('No edits');

    await sendAside('FF D1 00 79 03 445566');
    await sees('The card may be hiding');
    await choose('Set', '7');
    await click('Read card');
    await sees('No edits');
    await state('Attempts', '8 attempts left');
  });

  test('a dump is saved and loaded, and a wrong file is refused', async () => {
    const { click, sees, byte, type, present, save, load } = await open('SLE4442');
    const dump = await save('Save dump');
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
    const { page, sees, byte, load } = await open('AT24C01');
    const rows =
      '00000000  ca fe ff ff  |....|\r\n00000004  ff ff ff ff  |....|\r\n*\r\n00000080\r\n';
    await load('card.txt', Buffer.from(rows));
    await sees('Loaded card.txt: 2 bytes to change');
    expect(await byte('0001').inputValue()).toBe('FE');
    await load('short.hex', Buffer.alloc(128, 'AB'));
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

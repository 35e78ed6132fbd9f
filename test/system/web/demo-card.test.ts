import { readFileSync } from 'node:fs';
import { describeCard, downloadTachograph, readCard } from '@acr3901/cards';
import { toHex } from '@acr3901/codec';
import { createSpecimen, SPECIMEN_TYPES } from '@acr3901/simulator/specimens';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { DEMO } from '@acr3901-internal/testing/web/browser';
import { expect, test } from 'vitest';
import { demoPages, PHONE } from './demo-pages.js';

function channelTo(type) {
  const card = createSpecimen(type, type === 'tachograph' ? { generation: 1 } : {});
  return { atr: card.atr, exchange: async (command) => card.exchange(command) };
}

describeWith("the demo's Card tab", lacking('chromium', DEMO), () => {
  const open = demoPages();

  test('the specimens are fetched when the simulator starts, and a failure says what to do', async () => {
    const { page, click, state } = await open();
    await page.route('**/specimens-*.js', (route) => route.abort(), { times: 1 });
    await click('Start the simulator');
    expect(await page.getByRole('alert').innerText()).toMatch(/Reload the page/);
    await page.reload();
    await click('Start the simulator');
    await state('Card state', 'Powered');
  });

  test('the simulator starts with a photo, which leaves with the card', async () => {
    const { page, click, sees, tab, save } = await open();
    await click('Start the simulator');
    const photo = page.getByRole('article').getByAltText('The holder');
    const decodedWidth = (image) => image.decode().then(() => image.naturalWidth);
    expect(await photo.evaluate(decodedWidth)).toBeGreaterThan(50);
    await click('Fall asleep');
    await sees('Wake the reader');
    expect(await page.getByRole('article').count()).toBe(0);
    await click('Wake the reader');
    expect(await page.getByRole('article').innerText()).toContain('SPECIMEN');
    await tab('Trace');
    const trace = String(await save('Save'));
    expect([/00 B0/.test(trace), trace.includes(toHex(Buffer.from('SPECIMEN'), ' '))]).toEqual([
      true,
      false,
    ]);
    await tab('Card');
    await page.getByRole('button', { name: 'Remove' }).dblclick();
    await sees('Insert a card');
    expect(await page.locator('#view-Card').textContent()).not.toContain('SPECIMEN');
  });

  test('every specimen shows all its fields on a phone, and nothing is sent or stored', async () => {
    const { page, choose } = await open('iso', PHONE);
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    for (const type of SPECIMEN_TYPES) {
      const {
        title,
        holder = '',
        fields,
        technical,
      } = describeCard(await readCard(channelTo(type)));
      await choose('Simulated card', type);
      expect(await page.getByRole('article', { name: title }).textContent()).toContain(holder);
      if (type === 'emv')
        expect(await page.locator('.face h3').textContent()).toBe(
          fields.find(({ key }) => key === 'applications.0.scheme').value,
        );
      expect(await page.locator('.details dd').allTextContents()).toEqual(
        [...fields, ...technical].map(({ value }) => value),
      );
      expect(await page.evaluate(() => document.documentElement.scrollWidth), type).toBe(
        PHONE.width,
      );
    }
    expect(requests.filter((url) => !url.startsWith('blob:'))).toEqual([]);
    expect(await page.context().storageState({ indexedDB: true })).toEqual({
      cookies: [],
      origins: [],
    });
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
  }, 120_000);

  test('a card past its last day is marked as expired', async () => {
    const { page, click, sees } = await open('estonian-id');
    await sees('Not expired');
    await page.clock.setFixedTime('2200-01-01');
    await click('Remove');
    await click('Insert');
    await sees(/^Expired$/);
  });

  test('a memory card opens on Memory, and an unknown card points to the other tabs', async () => {
    const { page, choose, click, sees } = await open('taiwan-nhi');
    const isOn = (name) => page.getByRole('tab', { name, selected: true }).waitFor();
    await choose('Simulated card', 'SLE4442');
    await isOn('Memory');
    await choose('Simulated card', 'iso');
    await isOn('Card');
    await sees(/It reads these: .*Thai national ID card/);
    await click('Send it APDUs');
    await isOn('APDU');
  });

  test('a reading that is cut off is made again after sleep, and reported after removal', async () => {
    const { page, click, choose, sees, stays } = await open('iso');
    await choose('Simulated card', 'thai-id');
    await sees(/Reading… \d/);
    await click('Fall asleep');
    await page.getByRole('article', { name: /Thai/ }).waitFor();
    await click('Remove');
    await click('Insert');
    await sees(/Reading… \d/);
    await click('Remove');
    await stays('taken out before it was read');
    expect(await page.locator('main').innerText()).not.toMatch(/may have run|Connect to the card/);
  });

  test('a card that comes in under the APDU tab is left alone until the Card tab is shown', async () => {
    const { page, tab, choose, send, save } = await open('iso');
    await send('00 84 00 00 08');
    await choose('Simulated card', 'estonian-id');
    await send('00 84 00 00 04');
    await tab('Trace');
    const commands = String(await save('Save')).match(/(?<=> apdu \w+: ).*/g);
    expect(commands.slice(-2)).toEqual(['00 84 00 00 08', '00 84 00 00 04']);
    await tab('Card');
    await page.getByRole('article', { name: /Eston/ }).waitFor();
  });

  test('a download outlasts a double click and a dropped link, and is checked', async () => {
    const { page, click, sees, stays, tab, save } = await open('tachograph');
    const button = (name) => page.getByRole('button', { name, exact: true });
    await button('Download the .DDD file').dblclick();
    await sees(/Downloading… [1-9]\d?%/);
    await button('Cancel').dblclick();
    await sees('nothing was saved');

    await tab('Trace');
    await click('Clear');
    await tab('Card');
    const saving = page.waitForEvent('download', { timeout: 150_000 });
    await click('Download the .DDD file');
    await sees(/Downloading… [1-9]\d?%/);
    for (const name of ['Reset', 'Power off']) expect(await button(name).isDisabled()).toBe(true);
    await sees(/Downloading… [7-9]\d%/);
    await click('Drop the link');
    const saved = await saving;
    expect(saved.suggestedFilename()).toMatch(/^C_\d{8}_\d{4}_\w_SPECIMEN_\w+\.DDD$/);
    const expected = await downloadTachograph(channelTo('tachograph'));
    expect(readFileSync(await saved.path()).equals(expected)).toBe(true);
    await click('Reset');
    await stays(/^Saved .* Every signature is valid/);

    // Starting over would have read at least 1.7 times the file.
    await tab('Trace');
    const lengths = String(await save('Save')).match(/(?<=< apdu .*hidden, )\d+/g);
    const received = lengths.reduce((sum, length) => sum + Number(length), 0);
    expect(received / expected.length).toBeGreaterThan(0.95);
    expect(received / expected.length).toBeLessThan(1.5);
  }, 180_000);

  test('a download that loses its card says so, whichever tab follows', async () => {
    const { page, click, choose, sees, stays } = await open('tachograph');
    await click('Download the .DDD file');
    await sees(/Downloading… [1-9]\d?%/);
    await click('Remove');
    await sees('nothing was saved. The card was taken out');
    await click('Insert');
    await click('Download the .DDD file');
    await sees(/Downloading… [1-9]\d?%/);
    await click('Switch off');
    await choose('Simulated card', 'SLE4442');
    await click('Switch on');
    await page.getByRole('tab', { name: 'Memory', selected: true }).waitFor();
    await stays('nothing was saved. The card was changed');
    expect(await page.locator('main').innerText()).not.toMatch(/may have run|Connect to the card/);
  });
});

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
    const { page, click, sees, tab } = await open();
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
    const [saved] = await Promise.all([page.waitForEvent('download'), click('Save')]);
    const trace = readFileSync(await saved.path(), 'utf8');
    expect([/00 B0/.test(trace), trace.includes(toHex(Buffer.from('SPECIMEN'), ' '))]).toEqual([
      true,
      false,
    ]);
    await tab('Card');
    await click('Remove');
    await sees('Insert a card');
    expect(await page.locator('#view-Card').textContent()).not.toContain('SPECIMEN');
  });

  test('every specimen shows all its fields on a phone, and nothing is sent or stored', async () => {
    const { page, choose } = await open('iso', PHONE);
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    for (const type of SPECIMEN_TYPES) {
      const { title, holder = '', fields } = describeCard(await readCard(channelTo(type)));
      await choose('Simulated card', type);
      expect(await page.getByRole('article', { name: title }).textContent()).toContain(holder);
      expect(await page.locator('.details dd').allTextContents()).toEqual(
        fields.map(({ value }) => value),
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
    await click('Reset');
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

  test('a tachograph card is downloaded, with progress, after a cancelled try', async () => {
    const { page, click, sees } = await open('tachograph');
    await click('Download the .DDD file');
    await sees(/Downloading… [1-9]\d?%/);
    await click('Cancel');
    await sees('nothing was saved');
    const saving = page.waitForEvent('download', { timeout: 150_000 });
    await click('Download the .DDD file');
    const saved = await saving;
    expect(saved.suggestedFilename()).toMatch(/^\w+\.DDD$/);
    const expected = await downloadTachograph(channelTo('tachograph'));
    expect(readFileSync(await saved.path()).equals(expected)).toBe(true);
    await sees(/^Saved /);
  }, 180_000);
});

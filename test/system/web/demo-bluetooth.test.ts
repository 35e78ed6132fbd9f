import { memoryChip, SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { startFakeBluez } from '@acr3901-internal/testing/fake-bluez';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import {
  answerChooser,
  controls,
  DEMO,
  launch,
  serveDemo,
} from '@acr3901-internal/testing/web/browser';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';

const KEY = '000102030405060708090A0B0C0D0E0F';
const REMEMBER_DEVICES = [
  '--enable-features=WebBluetooth,WebBluetoothNewPermissionsBackend',
  '--enable-blink-features=WebBluetoothGetDevices',
];

describeWith(
  'the demo with a reader over a fake BlueZ',
  lacking('chromium', 'dbus-daemon', DEMO),
  () => {
    let simulator: SimulatedReader;
    let bluez: Awaited<ReturnType<typeof startFakeBluez>>;
    let browser: Browser;
    let site: Awaited<ReturnType<typeof serveDemo>>;

    beforeAll(async () => {
      site = await serveDemo();
      bluez = await startFakeBluez({ connect: () => simulator.connect() }, 'ACR3901U-S1-000042');
      browser = await launch(bluez.address, REMEMBER_DEVICES);
    });

    afterAll(async () => {
      await browser?.close();
      bluez?.stop();
      site?.close();
    });

    async function open(options) {
      simulator = new SimulatedReader(options);
      const page = await browser.newPage();
      onTestFinished(async () => {
        await page.close();
        simulator.dropLink();
      });
      await page.goto(site.origin);
      const ui = controls(page);
      return { page, ...ui, pick: (button) => answerChooser(page, () => ui.click(button)) };
    }

    test('a refused key stays barred after a reload, until its owner insists', async () => {
      const { page, pick, sees } = await open({ masterKey: KEY });
      await pick('Choose a reader');
      await page.getByRole('alert').waitFor();
      await page.reload();
      await pick('Choose a reader');
      await page.getByLabel('I have checked the key').check();
      expect(simulator.failedAttempts).toBe(1);

      await pick('Choose a reader');
      await page.getByRole('alert').waitFor();
      expect(simulator.failedAttempts).toBe(2);

      await pick('Check this reader');
      await sees('V1.23');
      expect(simulator.failedAttempts).toBe(2);
    }, 120_000);

    test('a reload needs no chooser, and a real reader trusts no specimen', async () => {
      const { page, pick, click, sees, state } = await open({
        card: createSpecimen('estonian-id'),
      });
      await pick('Choose a reader');
      await state('Card state', 'Powered');
      await page.reload();
      await click('Connect to ACR3901U-S1-000042');
      expect(await page.getByRole('article').innerText()).toContain('SPECIMEN');
      const fetched = await page.evaluate(() =>
        performance.getEntriesByType('resource').map(({ name }) => name),
      );
      expect(fetched.filter((url) => url.endsWith('.js'))).toEqual([
        expect.stringContaining('/index-'),
      ]);
      await click('Check that it is genuine');
      await sees(/Issuer: failed .*not from a trusted issuer/);
    }, 120_000);

    test('a code goes out under the factory key only once the risk is accepted', async () => {
      const { pick, click, choose, sees, state, present } = await open({
        card: memoryChip('SLE4442'),
      });
      await pick('Choose a reader');
      await choose('Chip', 'SLE4442');
      await click('Read card');
      await present('000000');
      await sees('acr3901 key rotate');
      await state('Attempts', '3 attempts left');
      await click('Accept the risk');
      await sees('Press Read card');
      await state('Card state', 'Powered');
      await click('Read card');
      await present('FFFFFF');
      await state('Attempts', 'Unlocked');
    }, 120_000);

    test("a card's markup stays text, and neither the storage nor a report has it", async () => {
      const surname = '<img src=x><b>SPECIMEN</b>';
      const { page, pick, click, sees } = await open({
        card: createSpecimen('estonian-id', { surname }),
      });
      await pick('Choose a reader');
      expect(await page.getByRole('article').innerText()).toContain(surname);
      expect(await page.locator('#view-Card :is(img, b)').count()).toBe(0);
      await click('Check this reader');
      await sees('V1.23');
      expect(await page.locator('.report').innerText()).not.toMatch(
        /SPECIMEN|simulated|No key was tried/,
      );
      const record = [
        expect.stringMatching(/^acr3901-key\.\w+\.\w+$/),
        expect.not.stringContaining('SPECIMEN'),
      ];
      expect(await page.evaluate(() => Object.entries(localStorage))).toEqual([
        record,
        record,
        record,
      ]);
    }, 120_000);
  },
);

import { fileURLToPath } from 'node:url';
import { startFakeBluez } from '@acr3901-internal/testing/fake-bluez';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { answerChooser, launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { expectWorking, HINTS } from './calls.js';
import { remoteControl } from './page-reader.js';
import { failure, type Rig, situation } from './rig.js';
import { situations } from './situations.js';
import { oneAtATime } from './wire.js';

const NAME = 'ACR3901U-S1-000001';

describeWith('Chromium over a fake BlueZ', lacking('chromium', 'dbus-daemon'), () => {
  const radio = {
    connect: undefined,
    discover: undefined,
    services: undefined,
    inTransit: undefined,
  };
  let site: Awaited<ReturnType<typeof serveDemo>>;
  let bluez: Awaited<ReturnType<typeof startFakeBluez>>;
  let remote: Awaited<ReturnType<typeof remoteControl>>;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL('page.js', import.meta.url))],
      bundle: true,
      write: false,
    });
    site = await serveDemo({
      '/page.html': '<body>Choose<script src="page.js"></script>',
      '/page.js': outputFiles[0].text,
    });
    bluez = await startFakeBluez(radio, NAME);
    browser = await launch(bluez.address);
    page = await browser.newPage();
    remote = await remoteControl(page);
    await page.goto(`${site.origin}/page.html`);
    await answerChooser(page, () => page.click('body'));
  });

  afterAll(async () => {
    await remote?.delivered();
    await browser?.close();
    bluez?.stop();
    site?.close();
  });

  const rig: Rig = {
    link: 'bluetooth',
    realTime: true,
    async install(simulator, wire) {
      const endpoint = wire.around(simulator);
      // Each simulator is a new reader with the same serial number.
      await page.evaluate(() => localStorage.clear());
      radio.connect = async (options) => {
        const link = await endpoint.connect(options);
        const alone = oneAtATime();
        const { read, write, subscribe } = link;
        return { ...link, read: alone(read), write: alone(write), subscribe: alone(subscribe) };
      };
      radio.discover = () => wire.request('discover');
      onTestFinished(() => wire.cut());
      async function open(options) {
        const reader = await remote.open(options);
        // Ending the link from the reader's side spares the pause that follows a close.
        async function close() {
          simulator.dropLink();
          await page.waitForFunction(() => !window.device.gatt.connected, null, { polling: 10 });
          await reader.close();
        }
        return { ...reader, close };
      }
      return { ...remote, open };
    },
  };

  situations(rig);

  situation(rig, 'a reader opens again while the last link is still ending', async (scene) => {
    const { connect } = radio;
    radio.connect = async (options) => {
      radio.connect = connect;
      const close = () => {
        scene.wire.switchOffAt(0);
        setTimeout(() => scene.wire.switchOn(), 100);
      };
      return { ...(await connect(options)), close };
    };
    await (await remote.open({})).close();
    await expectWorking(await (await scene.open()).connect());
  });

  situation(rig, 'a reader opens again while a cancelled link is still ending', async (scene) => {
    const { connect } = radio;
    const controller = new AbortController();
    const cancelled = failure(scene.open({ signal: controller.signal }));
    radio.connect = async () => {
      radio.connect = connect;
      controller.abort();
      await cancelled;
      const link = await connect();
      // The radio finishes the connection all the same, and takes a while to end it.
      scene.wire.switchOffAt(0);
      setTimeout(() => scene.wire.switchOn(), 200);
      return { ...link, close() {} };
    };
    expect((await cancelled).code).toBe('ABORTED');
    await expectWorking(await (await scene.open()).connect());
  });

  for (const method of ['ReadValue', 'StartNotify', 'WriteValue']) {
    situation(rig, `the link drops while ${method} is on its way to BlueZ`, async (scene) => {
      let crossing: Promise<unknown> | undefined;
      const drop = async () => {
        await page.evaluate(() => {
          window.gone = new Promise((resolve) => {
            window.device.addEventListener('gattserverdisconnected', () => resolve());
          });
        });
        scene.simulator.dropLink();
        await page.evaluate(() => window.gone);
      };
      radio.inTransit = (called) => {
        if (called !== method || crossing) return;
        crossing = drop();
        return crossing;
      };
      // No key has been used, so it connects again by itself.
      await expectWorking(await (await scene.open()).connect());
      expect(crossing).toBeDefined();
    });
  }

  situation(rig, 'another model is refused by name', async ({ open }) => {
    radio.services = { other: '0000fff0-0000-1000-8000-00805f9b34fb' };
    const error = await failure(open());
    radio.services = undefined;
    expect([error.code, error.message]).toEqual(['UNSUPPORTED', expect.stringContaining(NAME)]);
  });

  test('closing the chooser gives the four hints', async () => {
    await answerChooser(page, () => page.click('body'), { cancel: true });
    const { error } = await page.evaluate(() => window.chosen());
    expect(error.code).toBe('ABORTED');
    for (const hint of HINTS) expect(error.message).toMatch(hint);
  });
});

// Web Bluetooth in real Chromium, over a fake BlueZ. Each call of the suite is made in the page.
import { EventEmitter, once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { startFakeBluez } from '@acr3901-internal/testing/fake-bluez';
import { linkContract } from '@acr3901-internal/testing/link-suite';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { answerChooser, launch, serveDemo } from '@acr3901-internal/testing/web/browser';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';

const revive = (error) => error && new Acr3901Error(error.code, error.message);

/** The endpoint that web-page.js holds. */
async function endpointIn(page: Page) {
  const reports = new EventEmitter();
  await page.exposeFunction('report', (name, value) => reports.emit(name, value));
  let lastId = 0;

  async function call(...request) {
    const { value, error } = await page.evaluate(
      ([name, ...args]) => window.call(name, args),
      request,
    );
    if (error) throw revive(error);
    return value;
  }

  return {
    async connect({ timeout, signal } = {}) {
      const id = ++lastId;
      const closed = once(reports, `closed ${id}`).then(([cause]) => revive(cause));
      const abort = () => call('abort', id);
      signal?.addEventListener('abort', abort);
      const identity = await call('connect', id, timeout, signal?.aborted).finally(() =>
        signal?.removeEventListener('abort', abort),
      );
      return {
        ...identity,
        closed,
        write: (packet) => call('write', id, [...packet]),
        read: async (from) => Uint8Array.from(await call('read', id, from)),
        subscribe(to, listener) {
          reports.on(`${to} ${id}`, (value) => listener(Uint8Array.from(value)));
          return call('subscribe', id, to);
        },
        close: () => call('close', id),
      };
    },
  };
}

describeWith('Web Bluetooth in Chromium', lacking('chromium', 'dbus-daemon'), () => {
  let simulator: Endpoint<GattLink>;
  let bluez: Awaited<ReturnType<typeof startFakeBluez>>;
  let site: Awaited<ReturnType<typeof serveDemo>>;
  let browser: Browser;
  let endpoint: Awaited<ReturnType<typeof endpointIn>>;
  let latest: GattLink | undefined;

  beforeAll(async () => {
    const entry = fileURLToPath(new URL('link-page.js', import.meta.url));
    const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false });
    site = await serveDemo({
      '/contract.html': '<button>Choose</button><script src="contract.js"></script>',
      '/contract.js': outputFiles[0].text,
    });
    const radio = { connect: (options) => simulator.connect(options) };
    bluez = await startFakeBluez(radio, 'ACR3901U-S1-001234');
    browser = await launch(bluez.address);
    const page = await browser.newPage();
    endpoint = await endpointIn(page);
    await page.goto(`${site.origin}/contract.html`);
    await answerChooser(page, () => page.click('button'));
  });

  afterAll(async () => {
    await browser?.close();
    bluez?.stop();
    site?.close();
  });

  linkContract({
    async open(next) {
      // All the tests share one page, which must have seen the last one's link end.
      await latest?.closed;
      simulator = next;
      return {
        async connect(options) {
          latest = await endpoint.connect(options);
          return latest;
        },
      };
    },
  });
});

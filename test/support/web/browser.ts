import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { findProgram, root } from '../needs.js';

export const DEMO = join(root, 'apps/demo/dist');

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Serves the built demo on loopback, and `extra` files by path. */
export async function serveDemo(extra = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html');
    const file = join(DEMO, path);
    const body = extra[path] ?? (existsSync(file) && readFileSync(file));
    if (body) response.writeHead(200, { 'content-type': TYPES[extname(path)] }).end(body);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}

/** Without `bus`, there is no Web Bluetooth. Either way the machine's own buses are out of reach. */
export function launch(bus?, moreArgs = []) {
  return chromium.launch({
    executablePath: findProgram('chromium'),
    env: {
      ...process.env,
      DBUS_SYSTEM_BUS_ADDRESS: bus ?? 'disabled:',
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    },
    args: [
      bus ? '--enable-features=WebBluetooth' : '--disable-blink-features=WebBluetooth',
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      ...moreArgs,
    ],
  });
}

/** Runs `open`, and picks the first device that the chooser lists, or cancels. Gives its name. */
export async function answerChooser(page, open, { cancel = false } = {}) {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('DeviceAccess.enable');
  const prompted = new Promise((resolve) =>
    cdp.on('DeviceAccess.deviceRequestPrompted', (prompt) => prompt.devices[0] && resolve(prompt)),
  );
  await open();
  const { id, devices } = await prompted;
  if (cancel) await cdp.send('DeviceAccess.cancelPrompt', { id });
  else await cdp.send('DeviceAccess.selectPrompt', { id, deviceId: devices[0].id });
  await cdp.detach();
  return devices[0].name;
}

/** The demo's controls, by the names that a user sees. */
export function controls(page) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const tab = (name) => page.getByRole('tab', { name }).click();
  const byte = (address) => page.getByLabel(`Byte ${address},`);
  return {
    click,
    tab,
    byte,
    choose: (name, value) => page.getByRole('combobox', { name }).selectOption(value),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    state: (label, text) => page.getByLabel(label).getByText(text, { exact: true }).waitFor(),
    /** Sends an APDU and gives its entry in the history, once it has an outcome. */
    async send(hex) {
      await tab('APDU');
      await page.getByLabel('Command APDU').fill(hex);
      await click('Send');
      const entry = page.locator('.exchanges > li').first();
      await entry.locator('.status, .notice').waitFor();
      return entry;
    },
    async present(code) {
      await page.getByLabel(/bytes in hex/).fill(code);
      await click('Present');
    },
    async type(address, hex) {
      await byte(address).click();
      await page.keyboard.type(hex);
    },
  };
}

import { execFileSync } from 'node:child_process';
import { toHex } from '@acr3901/codec';
import { createCard, memoryChip, SimulatedReader } from '@acr3901/simulator';
import { scratchFolder, startNode } from '@acr3901-internal/testing/cli';
import { startFakeBluez } from '@acr3901-internal/testing/fake-bluez';
import { describeWith, lacking, root } from '@acr3901-internal/testing/needs';
import {
  answerChooser,
  controls,
  DEMO,
  launch,
  serveDemo,
} from '@acr3901-internal/testing/web/browser';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';

const KEY = '000102030405060708090A0B0C0D0E0F';
const NAME = 'ACR3901U-S1-<b>42</b>';
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });

describeWith('Chromium over a fake BlueZ', lacking('chromium', 'dbus-daemon', DEMO), () => {
  let simulator: SimulatedReader;
  let bluez: Awaited<ReturnType<typeof startFakeBluez>>;
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveDemo>>;

  beforeAll(async () => {
    const { outputFiles } = await build({
      stdin: {
        resolveDir: root,
        contents: `import { requestReader } from '@acr3901/transport-web';
          requestReader().catch((error) => { document.body.textContent = error.code + ' ' + error.message; });`,
      },
      bundle: true,
      conditions: ['@acr3901/source'],
      write: false,
    });
    site = await serveDemo({
      '/no-click.html': '<body><script src="no-click.js"></script>',
      '/no-click.js': outputFiles[0].text,
    });
    bluez = await startFakeBluez({ connect: () => simulator.connect() }, NAME);
    browser = await launch(bluez.address);
  });

  afterAll(async () => {
    await browser?.close();
    bluez?.stop();
    site?.close();
  });

  async function open(card = createCard('iso')) {
    simulator = new SimulatedReader({ masterKey: KEY, serial: '000042', card });
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      simulator.dropLink();
    });
    await page.goto(site.origin);
    return { page, ...controls(page) };
  }

  test('the demo picks the reader, sends 261 bytes, edits an SLE4442 and survives a drop', async () => {
    const iso = createCard('iso');
    const exchange = vi.spyOn(iso, 'exchange');
    const { page, click, choose, sees, state, send, tab, present, type, byte } = await open(iso);
    await choose('Master key', 'My own key');
    await page.getByLabel('Key, 32 hex digits').fill(KEY);
    expect(await answerChooser(page, () => click('Choose a reader'))).toBe(NAME);
    await state('Source', 'Real reader');
    await state('Card state', 'Powered');
    for (const text of [NAME, 'SIM-000042', 'V1.23', 'Sufficient']) await sees(text);
    simulator.setBattery(0xff);
    await sees('On USB power');

    const data = toHex(
      Array.from({ length: 255 }, (_, i) => i),
      ' ',
    );
    await sees('of no type that this page knows');
    exchange.mockClear();
    const entry = await send(`80 EE 00 00 FF ${data} 00`);
    expect(await entry.locator('.data').innerText()).toBe(data);
    expect(exchange.mock.calls.map(([command]) => command.length)).toEqual([261]);
    expect(new Set(bluez.written.map(({ type }) => type))).toEqual(new Set(['command']));
    expect(Math.max(...bluez.written.map(({ packet }) => packet.length))).toBe(20);

    const chip = memoryChip('SLE4442', { code: '123456' });
    simulator.remove();
    await state('Card state', 'No card');
    simulator.insert(chip);
    await state('Card state', 'Powered');
    await tab('Memory');
    await choose('Chip', 'SLE4442');
    await click('Read card');
    await present('123456');
    await state('Attempts', 'Unlocked');
    await type('0020', 'cafe');
    await click('Review changes');
    await click('Write');
    await sees('Wrote 2 bytes');
    expect(toHex(chip.memory.subarray(0x1f, 0x23))).toBe('FFCAFEFF');

    const links = bluez.connections();
    simulator.dropLink();
    await until(() => bluez.connections() === links + 1);
    await sees('The card has lost power or changed');
    await state('Reader state', 'Connected');
    await click('Read card');
    await state('Attempts', '3 attempts left');
    expect(await byte('0021').inputValue()).toBe('FE');

    // The ledger's records of the key, the reader and its id are all that is kept.
    const record = {
      name: expect.stringMatching(/^acr3901-key\./),
      value: expect.not.stringContaining(KEY),
    };
    expect(await page.context().storageState({ indexedDB: true })).toMatchObject({
      cookies: [],
      origins: [{ localStorage: [record, record, record] }],
    });
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
    await click('Disconnect');
    await until(() => !bluez.connected());
    expect(simulator.failedAttempts).toBe(0);

    // The next click must not offer this reader the factory key.
    expect(await page.getByRole('combobox', { name: 'Master key' }).inputValue()).toBe(
      'My own key',
    );
    expect(await page.getByLabel('Key, 32 hex digits').inputValue()).toBe('');
    expect(await page.getByRole('checkbox').count()).toBe(0);
  }, 120_000);

  test('the example server sends an APDU through the page', async () => {
    const folder = scratchFolder();
    const onSources = ['--import', 'tsx', '--conditions', '@acr3901/source'];
    const main = [...onSources, 'examples/data-server/main.ts', '--dir', folder];
    const token = execFileSync(process.execPath, [...main, 'add', 'SIM-000042'], {
      cwd: root,
      env: { ...process.env, ACR3901_MASTER_KEY: KEY },
      encoding: 'utf8',
    });
    const serve = [...main, 'serve', '--port', '0', '--origin', site.origin];
    const { output } = startNode(serve, { cwd: root });
    const [url] = await until(() => /ws:\S+/.exec(output.stdout));

    const iso = createCard('iso');
    const exchange = vi.spyOn(iso, 'exchange');
    const { page, click, state } = await open(iso);
    await page.getByLabel('Address').fill(url);
    await page.getByLabel('Token').fill('wrong');
    await answerChooser(page, () => click('Start forwarding'));
    expect(await page.getByRole('alert').innerText()).toMatch(/accepts this token/);
    expect(await page.getByLabel('Address').inputValue()).toBe(url);
    await page.getByLabel('Token').fill(token.trim());
    await answerChooser(page, () => click('Start forwarding'));
    await state('Forwarding state', 'Forwarding');
    await state('Source', 'Real reader');
    const [, challenge] = await until(() => /challenge (\w{16}), status 9000/.exec(output.stdout));
    expect(toHex(exchange.mock.results[0].value)).toBe(`${challenge}9000`);

    const second = await browser.newPage();
    await second.goto(site.origin);
    await second.getByLabel('Address').fill(url);
    await second.getByLabel('Token').fill(token.trim());
    await controls(second).choose('Reader', 'Simulated');
    await controls(second).click('Start forwarding');
    expect(await second.locator('.start').getByRole('alert').innerText()).toMatch(/in use/);
    await second.close();

    await click('Disconnect');
    await until(() => output.stdout.includes('SIM-000042: gone') && !bluez.connected());
  }, 120_000);

  test.each([
    ['is refused', undefined],
    ['drops the link', { type: 'drop-link-after', skip: 1 }],
  ])('a wrong key that %s is tried once, and again only on second thought', async (_, fault) => {
    const { page, click } = await open();
    if (fault) simulator.inject(fault);
    await answerChooser(page, () => click('Choose a reader'));
    await page.getByRole('alert').waitFor();
    expect(simulator.failedAttempts).toBe(1);
    expect(await page.getByRole('button', { name: 'Choose a reader' }).isDisabled()).toBe(true);
    expect(await page.getByLabel('Source').innerText()).toBe('No reader');
  });

  test('a cancelled chooser and a missing gesture each have their error', async () => {
    const { page, click } = await open();
    await answerChooser(page, () => click('Choose a reader'), { cancel: true });
    expect(await page.getByRole('alert').innerText()).toMatch(/chooser was closed/);
    const other = await browser.newPage();
    await other.goto(`${site.origin}/no-click.html`);
    expect(await other.getByText('INVALID_ARGUMENT').innerText()).toMatch(/user gesture/);
  });
});

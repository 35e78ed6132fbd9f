import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { runCli, runJson, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { byId, onTree } from '@acr3901-internal/testing/machine/doctor-tree';
import { root } from '@acr3901-internal/testing/needs';
import { NO_BUS } from '@acr3901-internal/testing/noble/no-bus.js';
import { fakeAdapter, IDLE } from '@acr3901-internal/testing/noble/rig';
import { expect, test } from 'vitest';

const KEY = '000102030405060708090A0B0C0D0E0F';

function savedReader(options = {}) {
  const folder = scratchFolder();
  const file = join(folder, 'state.json');
  const saved = new SimulatedReader({ card: isoCard(), ...options }).save();
  writeFileSync(file, JSON.stringify(saved));
  return {
    args: ['--reader', 'sim', '--sim-state', file],
    env: onTree({ XDG_STATE_HOME: folder }),
    expectUnchanged: () => expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(saved),
  };
}

test('on the simulator, the report is the same each time and says what it is', async () => {
  const run = () => runJson(['--reader', 'sim', 'doctor'], { env: onTree() });
  const [first, second] = [await run(), await run()];
  expect(first).toEqual(second);
  expect(first).toMatchObject({ status: 0, stderr: '', json: { route: 'sim', simulated: true } });
  expect(Object.keys(first.json)).toEqual(['route', 'simulated', 'machine', 'reader']);
  expect(Object.keys(first.json.reader[0])).toEqual(['id', 'status', 'assumed', 'seen']);
  expect(byId(first.json.machine)['usb-device'].seen).toContain('072f:b000');
  const { stdout } = await runCli(['--reader', 'sim', 'doctor'], { env: onTree() });
  expect(stdout).toMatch(/agrees +filler +filled with FF\n +assumed: /);
  expect(stdout).toContain('simulated, so this report confirms nothing');
});

test.each([
  ['the factory key', {}],
  ['the right key, never used', { ACR3901_MASTER_KEY: KEY }],
])('%s is not tried, even with --force', async (_, key) => {
  const { args, env, expectUnchanged } = savedReader({ masterKey: KEY, attemptLimit: 1 });
  const { status, json, stderr } = await runJson([...args, '--force', '--trace', 'doctor'], {
    env: { ...env, ...key },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(json.advice).toContain('acr3901 info');
  expect(byId(json.reader).battery.status).toBe('agrees');
  expectUnchanged();
});

test('after info it uses the key, sends only escapes that read, and gives nothing away', async () => {
  const reader = savedReader({ masterKey: KEY, serial: '481516' });
  const env = { ...reader.env, ACR3901_MASTER_KEY: KEY };
  await runCli([...reader.args, 'info'], { env });
  const historical = parseAtr(isoCard().atr).historicalBytes;
  for (const format of [[], ['--json']]) {
    const { stdout, stderr } = await runCli([...reader.args, ...format, '--trace', 'doctor'], {
      env,
    });
    expect(stdout).toContain('each side proved');
    expect(stderr.match(/(?<=> escape command: ).*(?= \[)/g).join()).toBe(
      '02 00,04 00,09 00,03 00,03 00',
    );
    const secrets = ['481516', toHex(historical), Buffer.from(historical), env.XDG_STATE_HOME];
    for (const secret of secrets) expect(stdout).not.toContain(`${secret}`);
    // No key, random number or ATR would get past this.
    expect(stdout).not.toMatch(/([\dA-F]{2} ?){5}/i);
  }
  reader.expectUnchanged();
});

test("control characters in the reader's strings do not reach the terminal", async () => {
  const { args, env } = savedReader({ firmware: 'V1.2\x1b[2J\x9b' });
  const { stdout } = await runCli([...args, 'doctor'], { env });
  expect(stdout).toContain('V1.2\\u001b[2J');
  expect(stdout).not.toMatch(/[^\n -~]/);
});

test.each([
  [undefined, 'ok', /^@abandonware\/noble\. .*bluetoothd/],
  ['bluez', 'ok', /^bluez\. ACR3901_BLUETOOTH_STACK names it/],
  ['blues', 'problem', /names no Bluetooth stack/],
])('with the stack %s asked for, it says which is chosen and why', async (stack, status, seen) => {
  const env = onTree({ ACR3901_BLUETOOTH_STACK: stack, DBUS_SYSTEM_BUS_ADDRESS: NO_BUS });
  const { json } = await runJson(['--reader', 'sim:none', 'doctor'], { env });
  expect(byId(json.machine)['ble-stack']).toMatchObject({
    status,
    seen: expect.stringMatching(seen),
  });
  expect(json.error).toBeUndefined();
});

test('a closed pipe is no crash', async () => {
  const { child, done } = startCli(['--reader', 'sim', 'doctor'], { env: onTree() });
  child.stdout.destroy();
  expect((await done).stderr).toBe('');
});

test('bad usage gives no report, and no home folder', async () => {
  const HOME = scratchFolder();
  const args = ['--reader', 'sim', '--key-file', join(HOME, 'key'), 'doctor'];
  expect(await runCli(args, { env: onTree({ HOME }) })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('key file ~/key'),
  });
});

test('through noble, it needs no key at first and uses the one that info has proved', async () => {
  const adapter = fakeAdapter({ readers: [{ serial: '481516' }] });
  const env = onTree({ ...adapter.env, XDG_STATE_HOME: scratchFolder() });
  const first = await runJson(['doctor'], { env });
  expect(byId(first.json.reader)).toMatchObject({
    name: { seen: 'ACR3901U-S1-######' },
    handshake: { status: 'unobserved' },
  });
  await runCli(['info'], { env });
  const { status, json, stdout } = await runJson(['doctor'], { env });
  expect(json).toMatchObject({ route: 'ble', simulated: false });
  expect(byId(json.reader)).toMatchObject({ apdu: { status: 'agrees' } });
  expect(first.stdout + stdout).not.toMatch(/481516|c0:?ff:?ee/i);
  expect({ status, ...adapter.report() }).toEqual({
    status: 0,
    attempts: 1,
    wrongKeys: 0,
    ...IDLE,
  });
});

test.each([
  ['no adapter', { state: 'missing' }, 'ble', 1, /No Bluetooth Low Energy adapter/],
  ['another reader', { readers: [{ serial: '481516' }] }, 'ble:481517', 1, /No such reader/],
  ['two readers', { readers: [{ serial: '481516' }, {}] }, 'ble', 2, /Several readers/],
])('with %s, the report is still printed, and names nobody', async (_, scene, route, code, why) => {
  const { status, stdout, stderr } = await runCli(['--reader', route, '--timeout', '8', 'doctor'], {
    env: onTree(fakeAdapter(scene).env, {}),
  });
  expect(status).toBe(code);
  expect(stdout).toMatch(/problem +adapter +none found/);
  expect(stdout).toMatch(why);
  expect(stdout + stderr).not.toMatch(/48151|c0:?ff:?ee/i);
});

test.each([
  ['iso', 0, { descriptor: { status: 'agrees' }, address: { seen: '6 bytes' } }],
  ['no bus', 1, {}],
])('on the fake USB bus with %s', async (FAKE_USB, expected, findings) => {
  const NODE_OPTIONS = `--import=tsx --import=${new URL('fake-usb-preload.ts', import.meta.url)}`;
  const { status, json, stdout } = await runJson(['--reader', 'usb', 'doctor'], {
    cwd: root,
    env: onTree({ NODE_OPTIONS, FAKE_USB }),
  });
  expect({ status, findings: byId(json.reader) }).toMatchObject({ status: expected, findings });
  expect(json.machine.length).toBeGreaterThan(5);
  expect(stdout).not.toMatch(/000001|AA.?BB/);
});

import { once } from 'node:events';
import { toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { runCli, runJson, startCli } from '@acr3901-internal/testing/cli';
import { fakeAdapter, IDLE } from '@acr3901-internal/testing/noble/rig';
import { expect, test } from 'vitest';

const two = { readers: [{ serial: '001234' }, { serial: '005678' }] };

test('scan lists the readers without connecting', async () => {
  const { env, report } = fakeAdapter(two);
  const { status, json } = await runJson(['--reader', 'ble', 'scan', '--duration', '2'], { env });
  expect(json.readers).toEqual([
    { route: 'ble', id: 'c0ffee001234', name: 'ACR3901U-S1-001234', rssi: -50 },
    { route: 'ble', id: 'c0ffee005678', name: 'ACR3901U-S1-005678', rssi: -50 },
  ]);
  expect({ status, ...report() }).toMatchObject({ status: 0, attempts: 0, ...IDLE });
});

test('atr finds the reader, authenticates, prints the ATR and exits', async () => {
  const { env, report } = fakeAdapter();
  const { status, stdout, stderr } = await runCli(['atr'], { env });
  expect(stdout.split('\n')[0]).toBe(toHex(isoCard().atr, ' '));
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(report()).toEqual({ attempts: 1, wrongKeys: 0, ...IDLE });
});

test('apdu exchanges 261 bytes with the reader that is named, under its own key', async () => {
  const masterKey = '000102030405060708090A0B0C0D0E0F';
  const { env, report } = fakeAdapter({ readers: [{}, { serial: '005678', masterKey }] });
  const data = toHex(Uint8Array.from({ length: 255 }, (_, i) => i));
  const { status, json } = await runJson(['--reader', 'ble:5678', 'apdu', `80EE0000FF${data}00`], {
    env: { ...env, ACR3901_MASTER_KEY: masterKey },
  });
  expect(json.responses).toMatchObject([{ data, sw: '9000' }]);
  expect({ status, ...report() }).toEqual({ status: 0, attempts: 1, wrongKeys: 0, ...IDLE });
});

test.each([
  ['no Bluetooth in the kernel', { state: 'no kernel support' }, 1, 'UNAVAILABLE', /No.* adapter/],
  ['no adapter', { state: 'missing' }, 1, 'UNAVAILABLE', /No.* adapter.*Plug one in/],
  ['no permission', { state: 'forbidden' }, 1, 'UNAVAILABLE', /No permission.*(setcap|privacy)/],
  ['no reader', { readers: [] }, 1, 'NOT_FOUND', /No Bluetooth reader.*switch/],
  ['two readers', two, 2, 'INVALID_ARGUMENT', /S1-001234.*S1-005678.*Choose one/],
  ['no card', { readers: [{ empty: true }] }, 1, 'NO_CARD', /card/],
])('with %s, it says so and --json stays clean', async (_, scene, expected, code, message) => {
  const { env, report } = fakeAdapter(scene);
  const { status, json, stderr } = await runJson(['atr'], { env });
  expect(json).toMatchObject({ error: { code, message: expect.stringMatching(message) } });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, ...report() }).toMatchObject({
    status: expected,
    attempts: code === 'NO_CARD' ? 1 : 0,
    ...IDLE,
  });
});

test('a wrong key costs one handshake and no more', async () => {
  const { env, report } = fakeAdapter({ readers: [{ masterKey: '5A'.repeat(16) }] });
  const { status, json } = await runJson(['--reader', 'ble:000001', 'watch'], { env });
  expect(json.error.code).toBe('AUTH_FAILED');
  expect({ status, ...report() }).toEqual({ status: 1, attempts: 1, wrongKeys: 1, ...IDLE });
});

test('Ctrl-C on watch disconnects and gives 130', async () => {
  const { env, report } = fakeAdapter();
  const { child, done } = startCli(['--json', 'watch'], { env });
  await Promise.race([once(child.stdout, 'data'), done]);
  child.kill('SIGINT');
  const { status, stdout, stderr } = await done;
  expect(status, stderr).toBe(130);
  const events = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events).toContainEqual(expect.objectContaining({ event: 'connected', card: 'present' }));
  expect(report()).toMatchObject({ attempts: 1, ...IDLE });
});

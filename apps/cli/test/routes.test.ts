import { join } from 'node:path';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { root } from '@acr3901-internal/testing/needs';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { expect, test } from 'vitest';

/** A machine with a fake adapter, a fake USB bus, and no PC/SC service. */
function machine(usb: string, adapter = {}) {
  const { env } = fakeAdapter(adapter);
  const preload = new URL('fake-usb-preload.ts', import.meta.url);
  return {
    cwd: root,
    env: {
      ...env,
      NODE_OPTIONS: `${env.NODE_OPTIONS} --import=tsx --import=${preload}`,
      FAKE_USB: usb,
      PCSCLITE_CSOCK_NAME: join(scratchFolder(), 'absent'),
    },
  };
}

test('scan covers all three routes, and says which are unavailable', async () => {
  expect(await runJson(['scan', '--duration', '2'], machine('iso'))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('pcsc is unavailable'),
    json: {
      readers: [
        { route: 'ble', name: 'ACR3901U-S1-000001' },
        { route: 'usb', id: '1-2' },
      ],
      unavailable: [{ route: 'pcsc', code: 'UNAVAILABLE' }],
    },
  });
});

test('scan fails if no route is available', async () => {
  const { status, stderr } = await runCli(['scan'], machine('no bus', { state: 'forbidden' }));
  expect(status).toBe(1);
  expect(stderr.match(/^\w+ is unavailable/gm)).toEqual([
    'ble is unavailable',
    'pcsc is unavailable',
    'usb is unavailable',
  ]);
});

test.each([
  [
    'iso',
    ['info'],
    { route: 'usb', firmware: 'V1.23', serial: 'SIM-000001', bluetoothAddress: 'AABBCCDDEEFF' },
  ],
  ['iso', ['atr'], { protocols: [1] }],
  ['iso-t0', ['apdu', '80EE000001AA00'], { responses: [{ data: 'AA', sw: '9000' }] }],
  ['iso', ['watch', '--duration', '1'], { event: 'connected', card: 'present' }],
  ['SLE4442', ['mem', 'read', '0', '4', '--card', 'SLE4442'], { data: 'A2131091' }],
])('--reader usb with the card %s runs %j', async (card, args, json) => {
  expect(await runJson(['--reader', 'usb', ...args], machine(card))).toMatchObject({
    status: 0,
    json,
  });
});

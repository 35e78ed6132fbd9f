import os from 'node:os';
import { openBluetooth } from '@acr3901/reader';
import { bluetoothEndpoint, scanBluetooth } from '@acr3901/transport-node/bluetooth';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { bench, device, NOBLES } from '@acr3901-internal/testing/noble/bench';
import { createNoble, onBluez, onHci } from '@acr3901-internal/testing/noble/links';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

describe.each([false, true])('@abandonware/noble, on an adapter with extended: %s', (extended) => {
  function setUp(extras = {}) {
    const rig = bench('@abandonware/noble', [device('000001', extras)]);
    rig.controller.extended = extended;
    return rig;
  }

  test('scans, scans again, and stops', async () => {
    const { noble, run, controller } = setUp();
    for (const _ of [1, 2]) {
      expect(await run(scanBluetooth({ noble }))).toEqual([
        { id: 'c0ffee000001', name: 'ACR3901U-S1-000001', rssi: -50 },
      ]);
      expect(controller.scanning).toBe(false);
    }
  });

  test('connects with its own parameters, and without a blocking system call', async () => {
    const { noble, run, controller } = setUp();
    const reader = await run(openBluetooth(bluetoothEndpoint({ noble })));
    expect(await run(reader.presence())).toBe('present');
    expect(controller).toMatchObject({
      blockingConnects: 0,
      attempts: [{ longestInterval: 15, supervisionTimeout: 4000 }],
    });
  });

  test('cancels the connection to a reader that has vanished', async () => {
    const { noble, run, controller } = setUp({ connects: 'never' });
    const connecting = bluetoothEndpoint({ noble }).connect({ timeout: 8000 });
    await expect(run(connecting, 8100)).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(controller).toMatchObject({ blockingConnects: 0, pending: undefined });
  });

  test.each([0x0c, 0x12])(
    'reports a scan refused with %i at once, and recovers',
    async (status) => {
      const { noble, run, controller } = setUp();
      controller.scanRefusal = status;
      await expect(run(scanBluetooth({ noble }), 0)).rejects.toMatchObject({
        code: 'UNAVAILABLE',
        reason: 'scan-refused',
      });
      controller.scanRefusal = undefined;
      expect(await run(scanBluetooth({ noble }))).toHaveLength(1);
    },
  );
});

test("the program's own connections through its noble are left as they were", async () => {
  const { noble, run, controller } = bench('@abandonware/noble');
  const discovered = new Promise((resolve) => noble.once('discover', resolve));
  await run((await run(bluetoothEndpoint({ noble }).connect())).close());
  await run((await discovered).connectAsync());
  expect(controller.blockingConnects).toBe(1);
});

test.each(NOBLES)('with %s an RSSI of 127 is left out, and sorts last', async (name) => {
  const { noble, run } = bench(name, [device('000001', { rssi: 127 }), device('000002')]);
  expect((await run(scanBluetooth({ noble }))).map(({ id, rssi }) => [id, rssi])).toEqual([
    ['c0ffee000002', -50],
    ['c0ffee000001', undefined],
  ]);
});

test.each([
  ['missing', 'no-adapter', /Plug one in/],
  ['forbidden', 'no-permission', /setcap.*bluetoothd/],
  ['off', 'bluetooth-off', /hciconfig/],
])('an adapter that is %s gives the reason %s', async (state, reason, remedy) => {
  const { noble, run, controller } = bench('@abandonware/noble');
  controller.state = state;
  await expect(run(scanBluetooth({ noble }))).rejects.toMatchObject({
    reason,
    remedy: expect.stringMatching(remedy),
  });
});

describeWith('@abandonware/noble beside bluetoothd', lacking('dbus-daemon'), () => {
  test.each([
    ['6.1.0-59-amd64', 1, [4000, 3830]],
    ['6.12.121+deb12-amd64', 0, [4000]],
  ])('on Linux %s connects through the kernel %i times', async (release, blocking, timeouts) => {
    const controller = onHci([device()]);
    await onBluez(device().endpoint);
    const spy = vi.spyOn(os, 'release').mockReturnValue(release);
    const noble = createNoble('@abandonware/noble');
    onTestFinished(() => {
      spy.mockRestore();
      noble._bindings._hci._socket.stop();
    });
    const link = await bluetoothEndpoint({ noble, id: 'c0ffee000001' }).connect();
    expect(await link.read('manufacturer')).toHaveLength(3);
    expect(controller.blockingConnects).toBe(blocking);
    expect(controller.attempts.map((one) => one.supervisionTimeout)).toEqual(timeouts);
    await link.close();
  });
});

import { bluetoothEndpoint, scanBluetooth } from '@acr3901/transport-node/bluetooth';
import { GATT } from '@acr3901/types';
import { bench, device, NOBLES } from '@acr3901-internal/testing/noble/bench';
import { describe, expect, test } from 'vitest';

const failure = (code: string, message: RegExp) => ({
  code,
  message: expect.stringMatching(message),
});

describe.each(NOBLES)('finding a reader with %s', (name) => {
  const two = () => [device('001234'), device('005678')];

  test('a scan lists readers by name or service, strongest first, and then stops', async () => {
    const { noble, run, controller } = bench(name, [
      device('000001', { rssi: -80, name: 'acr3901u-s1-000001\0' }),
      device('000002', { rssi: -40, name: undefined, service: GATT.services.command }),
      device('000003', { rssi: -60, scanResponse: false }),
      device('000004', { name: 'Headphones', service: GATT.services.battery }),
    ]);
    expect(await run(scanBluetooth({ noble }))).toEqual([
      { id: 'c0ffee000002', name: undefined, rssi: -40 },
      { id: 'c0ffee000003', name: 'ACR3901U-S1-000003', rssi: -60 },
      { id: 'c0ffee000001', name: 'acr3901u-s1-000001', rssi: -80 },
    ]);
    expect(controller.scanning).toBe(false);
    expect(noble.listenerCount('discover')).toBe(0);
  });

  test('a later scan forgets a reader that has left', async () => {
    const { noble, run, devices } = bench(name);
    expect(await run(scanBluetooth({ noble }))).toHaveLength(1);
    devices.pop();
    expect(await run(scanBluetooth({ noble }))).toEqual([]);
  });

  test('an abort ends the scan at once', async () => {
    const { noble, run, pass, controller } = bench(name);
    const abort = new AbortController();
    const scanning = scanBluetooth({ noble, signal: abort.signal });
    await pass(500);
    expect(controller.scanning).toBe(true);
    abort.abort();
    await expect(run(scanning, 0)).rejects.toMatchObject({ code: 'ABORTED' });
    expect(controller.scanning).toBe(false);
  });

  test.each([
    { name: 'acr3901u-s1-005678' },
    { name: '005678' },
    { name: '78' },
    { name: 'C0:FF:EE:00:56:78' },
    { name: 'C0FFEE005678' },
    { id: 'c0ffee005678' },
    { id: 'C0-FF-EE-00-56-78' },
  ])('chooses by %o', async (choice) => {
    const { noble, run } = bench(name, two());
    expect(await run(bluetoothEndpoint({ noble, ...choice }).connect())).toMatchObject({
      id: 'c0ffee005678',
      name: 'ACR3901U-S1-005678',
    });
  });

  test.each([{ name: '0056' }, { name: 'ACR3901' }, { id: '005678' }])(
    '%o matches nothing, and the error names what is in range',
    async (choice) => {
      const { noble, run } = bench(name, two());
      await expect(run(bluetoothEndpoint({ noble, ...choice }).connect())).rejects.toMatchObject(
        failure('NOT_FOUND', /In range: .*001234.*005678/),
      );
    },
  );

  test('refuses to guess, even if the second reader is heard a second later', async () => {
    const [first, second] = two();
    const { noble, run, pass, devices, controller } = bench(name, [first]);
    const connecting = bluetoothEndpoint({ noble }).connect();
    await pass(1000);
    devices.push(second);
    await expect(run(connecting)).rejects.toMatchObject(
      failure('INVALID_ARGUMENT', /S1-001234 \(c0ffee001234\), .*S1-005678 \(c0ffee005678\)/),
    );
    expect(controller.attempts).toEqual([]);
  });

  test.each([200, 3000, 30_000])(
    'NOT_FOUND comes well within a time-out of %i',
    async (timeout) => {
      const { noble, run } = bench(name, []);
      const connecting = bluetoothEndpoint({ noble, scanTime: 60_000 }).connect({ timeout });
      await expect(run(connecting, timeout * 0.75)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    },
  );

  test('reconnects without waiting, and only to the reader that it first had', async () => {
    const [first, second] = two();
    const { noble, run, devices } = bench(name, [first]);
    const endpoint = bluetoothEndpoint({ noble });
    await run((await run(endpoint.connect())).close());
    devices[0] = { ...second, name: first.name };
    await expect(run(endpoint.connect())).rejects.toMatchObject({ code: 'NOT_FOUND' });
    devices.push(first);
    expect((await run(endpoint.connect(), 100)).id).toBe('c0ffee001234');
  });

  test('two endpoints and a scan may overlap', async () => {
    const { noble, run } = bench(name, [...two(), device('009999')]);
    const [a, b, rest] = await run(
      Promise.all([
        bluetoothEndpoint({ noble, name: '1234' }).connect(),
        bluetoothEndpoint({ noble, name: '5678' }).connect(),
        scanBluetooth({ noble }),
      ]),
    );
    const serials = await run(Promise.all([a.read('serial'), b.read('serial')]));
    expect(serials.map((serial) => Buffer.from(serial).toString())).toEqual([
      expect.stringContaining('001234'),
      expect.stringContaining('005678'),
    ]);
    expect(rest.map(({ id }) => id)).toEqual(['c0ffee009999']);
  });

  test.each([
    ['missing', /No Bluetooth Low Energy adapter/],
    ['forbidden', /No permission.*(setcap|privacy)/],
    ['off', /switched off/],
  ])('says so each time the adapter is %s', async (state, message) => {
    const { noble, run, controller } = bench(name);
    controller.state = state;
    const expected = failure('UNAVAILABLE', message);
    await expect(run(scanBluetooth({ noble }))).rejects.toMatchObject(expected);
    await expect(run(bluetoothEndpoint({ noble }).connect())).rejects.toMatchObject(expected);
  });

  test('reports a missing adapter when the caller has begun to start noble', async () => {
    const { noble, run, controller } = bench(name);
    controller.state = 'missing';
    noble.on('stateChange', () => {});
    await expect(run(scanBluetooth({ noble }), 0)).rejects.toMatchObject(
      failure('UNAVAILABLE', /No Bluetooth Low Energy adapter/),
    );
  });

  test('a scan fails when the adapter goes off, and works once it is back', async () => {
    const { noble, run, pass, controller } = bench(name);
    const scanning = scanBluetooth({ noble });
    await pass(200);
    controller.switchOff();
    await expect(run(scanning)).rejects.toMatchObject(failure('UNAVAILABLE', /switched off/));
    controller.state = 'on';
    expect(await run(scanBluetooth({ noble }))).toHaveLength(1);
  });

  test.each([{ name: '' }, { id: '' }, { name: 1234 }, { scanTime: 0 }, { noble: {} }])(
    'refuses %o',
    async (options) => {
      const { noble, run } = bench(name);
      await expect(
        run(bluetoothEndpoint({ noble, ...options }).connect(), 0),
      ).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
      });
    },
  );
});

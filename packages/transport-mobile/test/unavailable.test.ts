import { describe, expect, test } from 'vitest';
import { bleManagerEndpoint, requestBluetoothPermission } from '../src/ble-manager.js';
import { blePlxEndpoint } from '../src/ble-plx.js';
import { capacitorEndpoint } from '../src/capacitor.js';
import { errorOf, open, PHONES, speaker, start } from './support.js';

const unavailable = (reason: string) => ({
  code: 'UNAVAILABLE',
  reason,
  remedy: expect.stringMatching(/\.$/),
});

describe.each(PHONES)('$name', (kind) => {
  const android = kind.os === 'android';

  test.each([
    ['bluetooth-off', { state: 'off' }],
    ['no-adapter', { state: 'unsupported' }],
    ['no-permission', android ? { permitted: false } : { state: 'unauthorized' }],
  ])(
    '%s is told by a scan, a search and a connect by id, until it is mended',
    async (reason, trouble) => {
      const { phone, scan, endpoint, devices } = start(kind);
      Object.assign(phone, trouble);
      expect(await errorOf(scan())).toMatchObject(unavailable(reason));
      for (const options of [{}, { id: phone.idOf(devices[0]) }]) {
        expect(await errorOf(open(endpoint(options)))).toMatchObject(unavailable(reason));
      }
      Object.assign(phone, { state: 'on', permitted: true });
      await (await open(endpoint())).close();
    },
  );

  test('Bluetooth switched off during a link is named', async () => {
    const { phone, endpoint } = start(kind);
    const reader = await open(endpoint());
    const lost = new Promise((resolve) => reader.on('disconnected', resolve));
    phone.switchOff();
    expect(await lost).toMatchObject({ code: 'DISCONNECTED' });
    expect(await errorOf(reader.connect())).toMatchObject(unavailable('bluetooth-off'));
  });

  test('Bluetooth switched off during a search or a connect is named', async () => {
    const { phone, scan, endpoint, devices, clock } = start(kind);
    const byId = endpoint({ id: phone.idOf(devices[0]) });
    devices[0].absent = true;
    for (const call of [scan, () => endpoint().connect(), () => byId.connect()]) {
      phone.state = 'on';
      clock.after(3000, () => phone.switchOff());
      expect(await errorOf(call())).toMatchObject(unavailable('bluetooth-off'));
    }
  });

  if (android) {
    const ask = kind.library === 'ble-manager' ? { isLocationEnabled: async () => false } : {};

    test('location off is told by a scan and a search, and does not stop a connect by id', async () => {
      const { phone, scan, endpoint, devices } = start(kind);
      phone.location = false;
      expect(await errorOf(scan(ask))).toMatchObject(unavailable('location-off'));
      expect(await errorOf(endpoint(ask).connect())).toMatchObject(unavailable('location-off'));
      await endpoint({ id: phone.idOf(devices[0]) }).connect();
    });

    test('location is mentioned only if nothing at all was heard', async () => {
      const { endpoint, devices } = start(kind, []);
      const silent = await errorOf(endpoint().connect());
      devices.push(speaker());
      const heard = await errorOf(endpoint(ask).connect());
      expect([silent.code, heard.code]).toEqual(['NOT_FOUND', 'NOT_FOUND']);
      expect([silent, heard].map(({ remedy }) => remedy.includes('location'))).toEqual([
        true,
        false,
      ]);
    });
  } else {
    test('waits for the permission prompt, within the time-out', async () => {
      const { phone, endpoint, clock } = start(kind);
      phone.state = 'unknown';
      clock.after(8000, () => Object.assign(phone, { state: 'on' }));
      expect((await errorOf(endpoint().connect({ timeout: 2000 }))).code).toMatch(
        /UNAVAILABLE|TIMEOUT/,
      );
      await endpoint().connect();
      expect(phone.starts).toBe(1);
    });
  }

  if (kind.library !== 'ble-plx') {
    test('a library that the app has started is not started again', async () => {
      const { phone, endpoint, instance } = start(kind);
      await (instance.start?.() ?? instance.initialize());
      await endpoint().connect();
      expect(phone.starts).toBe(1);
    });
  }
});

test('a missing usage description is named', async () => {
  const { phone, scan } = start({ library: 'ble-manager', os: 'ios' });
  phone.undeclared = true;
  expect((await errorOf(scan())).remedy).toContain('Add NSBluetoothAlwaysUsageDescription');
});

test.each([bleManagerEndpoint, blePlxEndpoint, capacitorEndpoint])(
  '%o refuses anything but its library',
  (endpoint) => {
    for (const wrong of [undefined, 'BleManager', { name: '001234' }, class BleManager {}]) {
      expect(() => endpoint(wrong)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
    }
  },
);

describe('requestBluetoothPermission', () => {
  const NEARBY = ['BLUETOOTH_SCAN', 'BLUETOOTH_CONNECT'];
  const LOCATION = ['ACCESS_FINE_LOCATION', 'ACCESS_COARSE_LOCATION'];

  function reactNative(OS, Version, answers = {}) {
    const asked: string[] = [];
    async function requestMultiple(permissions: string[]) {
      const names = permissions.map((one) => /^android\.permission\.(.*)/.exec(one)[1]);
      asked.push(...names);
      return Object.fromEntries(
        permissions.map((one, index) => [one, answers[names[index]] ?? 'granted']),
      );
    }
    return { asked, Platform: { OS, Version }, PermissionsAndroid: { requestMultiple } };
  }

  test.each([
    ['android', 30, {}, LOCATION],
    ['android', 31, {}, NEARBY],
    ['android', 35, { neverForLocation: false }, [...NEARBY, ...LOCATION]],
    ['ios', '18.1', {}, []],
  ])('on %s %s with %o asks for %o', async (os, version, options, expected) => {
    const parts = reactNative(os, version);
    await requestBluetoothPermission(parts, options);
    expect(parts.asked).toEqual(expected);
  });

  test.each(['denied', 'never_ask_again'])('one answer of %s is no-permission', async (answer) => {
    const parts = reactNative('android', 34, { BLUETOOTH_CONNECT: answer });
    expect(await errorOf(requestBluetoothPermission(parts))).toMatchObject(
      unavailable('no-permission'),
    );
  });

  test('says what to pass', async () => {
    expect((await errorOf(requestBluetoothPermission())).remedy).toContain('PermissionsAndroid');
  });
});

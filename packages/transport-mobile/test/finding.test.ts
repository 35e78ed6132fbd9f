import { GATT } from '@acr3901/types';
import { describe, expect, test } from 'vitest';
import { device, errorOf, PHONES, speaker, start } from './support.js';

describe.each(PHONES)('$name', (kind) => {
  const android = kind.os === 'android';

  test('a scan lists readers by name or by service, strongest first, and then stops', async () => {
    const { scan, phone } = start(kind, [
      device('000001', { rssi: -70, cachedName: 'Long ago' }),
      device('000002', { rssi: -40, name: undefined, service: GATT.services.command }),
      speaker(),
    ]);
    expect(await scan()).toEqual([
      { id: expect.stringMatching(/00:?02$/), name: undefined, rssi: -40 },
      { id: expect.stringMatching(/00:?01$/), name: 'ACR3901U-S1-000001', rssi: -70 },
    ]);
    // The last packet of this scan has only the cached name.
    expect((await scan({ scanTime: 300 }))[1].name).toBe('ACR3901U-S1-000001');
    expect(phone.scans[0].options).toMatchObject({ scanMode: 2 });
    expect(phone.starts).toBe(1);
  });

  test('never guesses between two readers, and takes a name or its digits', async () => {
    const { endpoint, phone } = start(kind, [device('000001'), device('000002')]);
    expect(await errorOf(endpoint().connect())).toMatchObject({
      code: 'INVALID_ARGUMENT',
      reason: 'several-readers',
    });
    expect(phone.attempts).toEqual([]);
    expect((await endpoint({ name: '0002' }).connect()).name).toBe('ACR3901U-S1-000002');
    expect(phone.scanning).toBe(false);
  });

  test('connects to a saved id, however it is spelt, with no scan', async () => {
    const { endpoint, phone, scan, devices } = start(kind);
    const saved = phone.idOf(devices[0]);
    const ids = [];
    for (const id of [saved, saved.toLowerCase(), saved.replace(/[-:]/g, '')]) {
      const link = await endpoint({ id }).connect();
      expect(await link.read('battery')).toHaveLength(1);
      ids.push(link.id);
      await link.close();
    }
    expect(phone.scans).toEqual([]);
    expect(ids).toEqual(Array(3).fill((await scan())[0].id));
  });

  test('a reader that is gone is NOT_FOUND, and another is not taken for it', async () => {
    const { endpoint, phone, devices, clock } = start(kind);
    const chosen = endpoint();
    await (await chosen.connect()).close();
    devices[0].absent = true;
    devices.push(device('000002'));
    const began = clock.now;
    expect(await errorOf(chosen.connect({ timeout: 3000 }))).toMatchObject({ code: 'NOT_FOUND' });
    expect(clock.now - began).toBeLessThan(3000);
    devices[0].absent = false;
    expect((await chosen.connect()).name).toBe('ACR3901U-S1-000001');
    expect(phone.scans).toHaveLength(1);
  });

  test("another phone's id, or text that is no id, is NOT_FOUND", async () => {
    const { endpoint, phone } = start(kind);
    const foreign = android ? '5EC1AE7A-0000-4000-8000-000000000000' : 'C0:FF:EE:00:00:01';
    for (const id of [foreign, 'desk']) {
      expect(await errorOf(endpoint({ id }).connect())).toMatchObject({ code: 'NOT_FOUND' });
    }
    expect(phone.attempts).toEqual([]);
  });

  test("searches at the same time share the library's one scan", async () => {
    const { endpoint, scan, phone } = start(kind, [device('000001'), device('000002')]);
    const [readers, first, second] = await Promise.all([
      scan(),
      endpoint({ name: '000001' }).connect(),
      endpoint({ name: '000002' }).connect(),
    ]);
    expect([readers.length, first.name, second.name]).toEqual([
      2,
      'ACR3901U-S1-000001',
      'ACR3901U-S1-000002',
    ]);
    await first.close();
    expect(await second.read('battery')).toHaveLength(1);
    expect([phone.scans.length, phone.starts]).toEqual([1, 1]);
  });

  test(android ? 'a sixth scan in 30 s waits, or says so' : 'scans are not rationed', async () => {
    const { endpoint, scan, clock } = start(kind);
    for (let count = 0; count < 5; count++) await scan({ scanTime: 300 });
    if (android) {
      expect(await errorOf(endpoint().connect())).toMatchObject({
        code: 'UNAVAILABLE',
        reason: 'scan-limit',
        remedy: expect.stringContaining('Try again in 30 s'),
      });
    }
    expect(await scan({ scanTime: 300 })).toHaveLength(1);
    expect(clock.now > 30_000).toBe(android);
  });

  test('an aborted scan stops the radio and leaves no listener', async () => {
    const { scan, phone, clock, emitter } = start(kind);
    const controller = new AbortController();
    clock.after(500, () => controller.abort());
    expect(await errorOf(scan({ signal: controller.signal }))).toMatchObject({ code: 'ABORTED' });
    await clock.sleep(1);
    expect([phone.scans.length, phone.scanning, emitter.size]).toEqual([1, false, 0]);
  });

  if (android && kind.library !== 'capacitor') {
    test('a scan that the system refuses is UNAVAILABLE, not an empty list', async () => {
      const { scan, phone } = start(kind);
      phone.scanError = 2;
      expect(await errorOf(scan())).toMatchObject({
        code: 'UNAVAILABLE',
        remedy: expect.any(String),
      });
    });
  }

  test.each([{ name: '' }, { id: '' }, { scanTime: 0 }, { writeInterval: -1 }])(
    'refuses %o',
    async (options) => {
      const { endpoint, phone } = start(kind);
      expect(await errorOf(endpoint(options).connect())).toMatchObject({
        code: 'INVALID_ARGUMENT',
      });
      expect([phone.scans, phone.attempts]).toEqual([[], []]);
    },
  );
});

test('Capacitor hides a scan that Android refuses, so the error says that nothing was heard', async () => {
  const { endpoint, phone } = start({ library: 'capacitor', os: 'android' });
  phone.scanError = 2;
  expect(await errorOf(endpoint().connect())).toMatchObject({
    code: 'NOT_FOUND',
    remedy: expect.stringContaining('No device of any kind was heard'),
  });
});

test("Capacitor on iOS refuses a scan beside the app's own, which is UNAVAILABLE", async () => {
  const { scan, instance } = start({ library: 'capacitor', os: 'ios' });
  await instance.initialize();
  await instance.requestLEScan({}, () => {});
  expect(await errorOf(scan())).toMatchObject({
    code: 'UNAVAILABLE',
    problem: expect.stringContaining('Already scanning'),
  });
});

import { watchCards } from '@acr3901/reader';
import { echo, pattern } from '@acr3901-internal/testing/cards';
import { describe, expect, test } from 'vitest';
import { device, errorOf, open, PHONES, start } from './support.js';

describe.each(PHONES)('$name', (kind) => {
  const android = kind.os === 'android';

  test('asks Android for high priority unless told not to, and takes a refusal lightly', async () => {
    const { endpoint, phone } = start(kind);
    await (await endpoint().connect()).close();
    await (await endpoint({ highPriority: false }).connect()).close();
    phone.grantsPriority = false;
    await (await open(endpoint())).close();
    expect(phone.attempts.map(({ priority }) => priority)).toEqual([android ? 1 : 0, 0, 0]);
  });

  test('tries a refused connect three times, with pauses, and the key once', async () => {
    const flaky = device('000001', { refusals: 2 });
    const { endpoint, phone, clock } = start(kind, [flaky]);
    const chosen = endpoint({ id: phone.idOf(flaky) });
    const masterKey = '00'.repeat(16);
    expect(await errorOf(open(chosen, { masterKey }))).toMatchObject({
      code: 'AUTH_FAILED',
    });
    expect([phone.attempts.length, flaky.endpoint.failedAttempts]).toEqual([3, 1]);
    expect(clock.now).toBeGreaterThan(900);
    if (android) expect(clock.now).toBeLessThan(2000);
    flaky.refusals = 10;
    expect(await errorOf(chosen.connect())).toMatchObject({ code: 'DISCONNECTED' });
    expect(phone.attempts).toHaveLength(6);
  });

  test('a link that drops during discovery is tried three times too', async () => {
    const flaky = device('000001', { earlyDrops: 2 });
    const { endpoint, phone } = start(kind, [flaky]);
    await (await open(endpoint())).close();
    flaky.earlyDrops = 10;
    expect(await errorOf(endpoint().connect())).toMatchObject({ code: 'DISCONNECTED' });
    expect([phone.attempts.length, flaky.endpoint.failedAttempts]).toEqual([6, 0]);
  });

  test.each([
    ['read', (link) => link.read('firmware')],
    ['subscription', (link) => link.subscribe('response', () => {})],
  ])('a first %s leaves 25 s to answer a pairing prompt', async (_, request) => {
    const { endpoint, clock } = start(kind, [device('000001', { pairingTime: 25_000 })]);
    await request(await endpoint().connect());
    expect(clock.now).toBeGreaterThan(25_000);
  });

  test("a link by id has the name that a scan heard, and not the system's old one", async () => {
    const { endpoint, scan } = start(kind, [device('000001', { cachedName: 'Long ago' })]);
    const [{ id }] = await scan();
    expect((await endpoint({ id }).connect()).name).toBe('ACR3901U-S1-000001');
  });

  test('uses no key without a ledger', async () => {
    const { endpoint, phone } = start(kind);
    expect(await errorOf(open(endpoint(), { ledger: undefined }))).toMatchObject({
      code: 'INVALID_ARGUMENT',
    });
    expect(phone.attempts).toEqual([]);
  });

  test('serves watchCards through a drop and a reader that was off, with one scan', async () => {
    const { endpoint, phone, devices, clock } = start(kind);
    const [{ endpoint: simulator }] = devices;
    const chosen = endpoint();
    let readings = 0;
    const watch = watchCards(() => open(chosen), { read: async () => ++readings });
    await clock.sleep(10_000);
    devices[0].absent = true;
    simulator.dropLink();
    await clock.sleep(120_000);
    expect(watch.state.link).toBe('connecting');
    devices[0].absent = false;
    await clock.sleep(60_000);
    expect([watch.state.link, watch.state.data, phone.scans.length]).toEqual(['connected', 2, 1]);
    await watch.close();
  });

  test('a slow disconnect event does not end the next link', async () => {
    const { endpoint, phone, clock } = start(kind);
    phone.downTime = 1800;
    const chosen = endpoint();
    void (await chosen.connect()).close();
    const link = await chosen.connect();
    await clock.sleep(5000);
    expect(await link.read('battery')).toHaveLength(1);
  });

  test.each([
    ['made', false],
    ['pending', true],
  ])('an event that outlasts the wait for it strands no %s connection', async (_, absent) => {
    const { endpoint, phone, devices, clock } = start(kind);
    phone.downTime = 2500;
    const chosen = endpoint();
    const first = await chosen.connect();
    devices[0].absent = absent;
    await first.close();
    const next = await chosen.connect({ timeout: 4000 }).catch(() => undefined);
    await clock.sleep(1000);
    await next?.close();
    await clock.sleep(20_000);
    expect(phone.connections.size).toBe(0);
  });

  test('a disconnect event that never comes holds nothing up for long', async () => {
    const { endpoint, phone, clock } = start(kind);
    phone.downTime = 1e9;
    const chosen = endpoint();
    await (await chosen.connect()).close();
    const outcome = await chosen.connect().then(
      () => 'connected',
      ({ reason }) => reason,
    );
    expect(outcome).toBe(android && kind.library === 'capacitor' ? 'restart-needed' : 'connected');
    expect(clock.now).toBeLessThan(8000);
  });

  test('an abort at any step of connecting leaves no connection, listener or timer', async () => {
    const { endpoint, phone, devices, clock, emitter } = start(kind);
    const chosen = endpoint({ id: phone.idOf(devices[0]) });
    let steps = 0;
    for (let aborted = true; aborted; steps++) {
      const controller = new AbortController();
      const connecting = chosen.connect({ signal: controller.signal });
      for (let step = 0; step < steps; step++) await new Promise(setImmediate);
      controller.abort();
      const { code, close } = await connecting.catch((error) => error);
      aborted = code === 'ABORTED';
      if (!aborted) await close();
      await clock.sleep(20_000);
      expect([phone.connections.size, clock.timers], `step ${steps}`).toEqual([0, 0]);
    }
    expect(steps).toBeGreaterThan(6);
    // Capacitor has no call that removes its disconnect listener.
    expect(emitter.size).toBe(kind.library === 'capacitor' ? 1 : 0);
  });

  test('a notification that is on its way at the close is not delivered', async () => {
    const { endpoint, devices, clock } = start(kind);
    const link = await endpoint().connect();
    const values = [];
    await link.subscribe('status', (value) => values.push(value));
    devices[0].endpoint.remove();
    await clock.sleep(0);
    await link.close();
    expect(values).toEqual([]);
  });

  test('a device without the service is UNSUPPORTED, and is let go', async () => {
    const { endpoint, phone, clock } = start(kind, [device('000001', { without: ['command'] })]);
    expect(await errorOf(endpoint().connect())).toMatchObject({ code: 'UNSUPPORTED' });
    await clock.sleep(1000);
    expect(phone.connections.size).toBe(0);
  });

  test('a reader without device information still carries APDUs', async () => {
    const { endpoint } = start(kind, [device('000001', { without: ['deviceInformation'] })]);
    const reader = await open(endpoint());
    expect(await errorOf(reader.deviceInfo())).toMatchObject({ code: 'UNSUPPORTED' });
    expect((await (await reader.connect()).transmit(echo(pattern(9)))).sw).toBe(0x9000);
  });

  test('a refused subscription fails, and the link is let go', async () => {
    const { endpoint, phone, clock } = start(kind, [
      device('000001', { refusesSubscriptions: true }),
    ]);
    const link = await endpoint().connect();
    expect(await errorOf(link.subscribe('response', () => {}))).toMatchObject({
      code: 'DISCONNECTED',
    });
    await clock.sleep(1000);
    expect(phone.connections.size).toBe(0);
  });

  test('paces writes only where iOS would drop them, or as asked', async () => {
    const { endpoint, phone, clock } = start(kind);
    async function burst(options) {
      const link = await endpoint(options).connect();
      const [began, lost] = [clock.now, phone.lostPackets];
      for (let count = 0; count < 14; count++) await link.write(new Uint8Array(20));
      const result = { paced: clock.now - began >= 130, lost: phone.lostPackets > lost };
      await link.close();
      return result;
    }
    const unguarded = !android && kind.library !== 'ble-plx';
    expect(await burst({})).toEqual({ paced: unguarded, lost: false });
    expect(await burst({ writeInterval: 0 })).toEqual({ paced: false, lost: unguarded });
    expect(await burst({ writeInterval: 20 })).toEqual({ paced: true, lost: false });
  });
});

test('Capacitor, which cannot cancel a connect, does not start one after an abort', async () => {
  const { endpoint, phone, instance, clock } = start({ library: 'capacitor', os: 'ios' });
  const controller = new AbortController();
  const lookUp = instance.getDevices.bind(instance);
  instance.getDevices = (ids) => {
    controller.abort();
    return lookUp(ids);
  };
  const error = await errorOf(endpoint().connect({ signal: controller.signal }));
  await clock.sleep(20_000);
  expect([error.code, phone.attempts]).toEqual(['ABORTED', []]);
});

describe('Capacitor on Android', () => {
  const kind = { library: 'capacitor', os: 'android' };

  test('says to restart the app if the plugin keeps a link that Bluetooth took with it', async () => {
    const { endpoint, phone } = start(kind);
    const link = await endpoint().connect();
    phone.switchOff();
    await link.closed;
    phone.state = 'on';
    expect(await errorOf(open(endpoint()))).toMatchObject({
      code: 'UNAVAILABLE',
      reason: 'restart-needed',
      remedy: expect.stringContaining('start it again'),
    });
  });

  test('connects again once the system has reported the end after all', async () => {
    const { endpoint, phone, clock } = start(kind);
    phone.downTime = 8000;
    await (await endpoint().connect()).close();
    await clock.sleep(9000);
    expect(await (await endpoint().connect()).read('battery')).toHaveLength(1);
  });

  test("a read that a drop cuts off does not hold the plugin's queue for long", async () => {
    const { endpoint, devices, clock } = start(kind);
    const reader = await open(endpoint());
    const reading = errorOf(reader.battery());
    await clock.sleep(5);
    devices[0].endpoint.dropLink();
    await reading;
    const began = clock.now;
    await reader.connect();
    expect(clock.now - began).toBeLessThan(8000);
  });
});

test("react-native-ble-plx's discovery need not list the services, as before 3.5.0", async () => {
  const { endpoint, instance } = start({ library: 'ble-plx', os: 'ios' });
  const discover = instance.discoverAllServicesAndCharacteristicsForDevice.bind(instance);
  instance.discoverAllServicesAndCharacteristicsForDevice = async (id) =>
    Object.assign(await discover(id), { serviceUUIDs: null });
  expect(await (await endpoint().connect()).read('battery')).toHaveLength(1);
});

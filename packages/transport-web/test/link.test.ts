import { webBluetoothEndpoint } from '@acr3901/transport-web';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { afterEach, expect, test, vi } from 'vitest';
import { FakeDevice } from './fake-device.js';

afterEach(() => vi.unstubAllGlobals());

const never = () => new Promise(() => {});
const failWith = (name) => () => Promise.reject(new DOMException('No.', name));

async function connected(options?) {
  const device = new FakeDevice();
  const endpoint = webBluetoothEndpoint(device);
  return { device, endpoint, link: await endpoint.connect(options) };
}

test('overlapping calls run one at a time, in order, on copies of their bytes', async () => {
  const { device, link } = await connected();
  const packet = Uint8Array.of(1);
  const calls = [link.write(packet), link.read('battery'), link.subscribe('status', () => {})];
  packet[0] = 2;
  calls.push(link.write(packet));
  expect((await Promise.all(calls))[1]).toEqual(Uint8Array.of(0xfe));
  expect(device.written).toEqual([[1], [2]]);
  expect(device.log.filter((entry) => /^(write|read|start)/.test(entry))).toEqual([
    'write',
    'read battery',
    'start status',
    'write',
  ]);
  expect(link).toMatchObject({ id: device.id, name: device.name });
});

test('notifications are copied, and a read is not reported as one', async () => {
  const { device, link } = await connected();
  const seen = [];
  await link.subscribe('battery', (value) => seen.push(value));
  device.notify('battery', [7]).fill(0);
  await link.read('battery');
  device.notify('battery', []);
  expect(seen).toEqual([Uint8Array.of(7), new Uint8Array()]);
});

test('a drop ends pending and queued calls, and the next link discovers afresh', async () => {
  const { device, endpoint, link } = await connected();
  const old = vi.fn();
  await link.subscribe('response', old);
  device.faults.write = never;
  const calls = Promise.allSettled([link.write(Uint8Array.of(1)), link.read('serial')]);
  await vi.waitUntil(() => device.log.includes('write'));
  device.drop();
  expect((await calls).map(({ reason }) => reason.code)).toEqual(['DISCONNECTED', 'DISCONNECTED']);
  expect(await link.closed).toMatchObject({ code: 'DISCONNECTED' });

  device.faults = {};
  const next = await endpoint.connect();
  await next.write(Uint8Array.of(2));
  await link.close();
  device.notify('response', [1]);
  expect(device.written).toEqual([[2]]);
  expect(device.gatt.connected).toBe(true);
  expect(old).not.toHaveBeenCalled();
});

test('close disconnects, gives no cause, and refuses later calls', async () => {
  const { device, link } = await connected();
  await link.close();
  expect(await link.closed).toBeUndefined();
  expect(device.gatt.connected).toBe(false);
  await expect(link.read('model')).rejects.toMatchObject({ code: 'DISCONNECTED' });
});

test('a failed write ends the link, so that the rest of the frame stays behind', async () => {
  const { device, link } = await connected();
  device.faults.write = vi.fn().mockImplementationOnce(failWith('NetworkError'));
  const results = await Promise.allSettled([1, 2].map((n) => link.write(Uint8Array.of(n))));
  expect(results.map(({ reason }) => reason.code)).toEqual(['DISCONNECTED', 'DISCONNECTED']);
  expect(device.written).toEqual([]);
  expect(device.gatt.connected).toBe(false);
});

test('a failed read or subscription leaves the link up and no listener behind', async () => {
  const { device, link } = await connected();
  const listener = vi.fn();
  device.faults = {
    'read serial': failWith('NotSupportedError'),
    'start status': failWith('NotSupportedError'),
  };
  await expect(link.read('serial')).rejects.toMatchObject({
    code: 'UNAVAILABLE',
    reason: 'refused',
  });
  await expect(link.subscribe('status', listener)).rejects.toThrow(/pairing/);
  device.notify('status', [1]);
  await link.write(Uint8Array.of(1));
  expect(listener).not.toHaveBeenCalled();
});

test('a connection that hangs ends by time-out or by signal, and frees the device', async () => {
  const device = new FakeDevice();
  const endpoint = webBluetoothEndpoint(device);
  device.faults.connect = never;
  await expect(endpoint.connect({ timeout: 5 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  for (const signal of [AbortSignal.timeout(5), AbortSignal.abort()]) {
    await expect(endpoint.connect({ signal })).rejects.toMatchObject({ code: 'ABORTED' });
  }
  device.faults = {};
  await endpoint.connect();
  expect(device.gatt.connected).toBe(true);
});

test('a connection that completes after its abort is undone', async () => {
  const device = new FakeDevice();
  const abort = new AbortController();
  device.faults.connect = () => {
    abort.abort();
    return new Promise(setImmediate);
  };
  await expect(webBluetoothEndpoint(device).connect({ signal: abort.signal })).rejects.toThrow();
  await vi.waitUntil(() => device.log.length > 2);
  expect(device.log).toEqual(['connect', 'disconnect', 'disconnect']);
  expect(device.gatt.connected).toBe(false);
});

test('a signal that fires after connecting leaves the link alone', async () => {
  const abort = new AbortController();
  const { device } = await connected({ signal: abort.signal });
  abort.abort();
  expect(device.gatt.connected).toBe(true);
});

test('bad use is refused', async () => {
  const { device, link } = await connected();
  await expect(webBluetoothEndpoint(device).connect()).rejects.toThrow(/this page is connected/);
  await expect(link.write(new Uint8Array(21))).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  expect(() => webBluetoothEndpoint(undefined)).toThrow(/requestReader/);
  expect(device.gatt.connected).toBe(true);
});

test.each(['connect', 'services', 'characteristics'])(
  "Android's first failure to %s is tried again",
  async (step) => {
    const device = new FakeDevice();
    device.faults[step] = vi.fn().mockImplementationOnce(failWith('NetworkError'));
    await webBluetoothEndpoint(device).connect();
    expect(device.log.filter((entry) => entry === 'connect')).toHaveLength(2);
    expect(device.gatt.connected).toBe(true);
  },
);

test.each([
  ['NetworkError', undefined, 3],
  ['NetworkError', 500, 1],
  ['SecurityError', undefined, 1],
])('a lasting %s, with a time-out of %s, gets %i tries', async (name, timeout, tries) => {
  const device = new FakeDevice();
  device.faults.connect = vi.fn(failWith(name));
  await expect(webBluetoothEndpoint(device).connect({ timeout })).rejects.toMatchObject({
    code: 'UNAVAILABLE',
    cause: { name },
  });
  expect(device.faults.connect).toHaveBeenCalledTimes(tries);
});

test.each([
  ['Macintosh; Intel Mac OS X 10_15_7', {}, 10],
  ['Macintosh; Intel Mac OS X 10_15_7', { writeInterval: 25 }, 25],
  ['X11; Linux x86_64', {}, 0],
])('on %s, with %o, packets go %i ms apart', async (userAgent, options, interval) => {
  vi.stubGlobal('navigator', { userAgent });
  const device = new FakeDevice();
  const link = await webBluetoothEndpoint(device, options).connect();
  const { pass } = fakeClock(() => device.busy);
  const times = [];
  device.faults.write = () => times.push(performance.now());
  for (const n of [1, 2, 3]) link.write(Uint8Array.of(n));
  for (await pass(0); times.length < 3; await pass(0)) vi.advanceTimersByTime(1);
  expect(times.map((time) => time - times[0])).toEqual([0, interval, 2 * interval]);
});

test('a device that the browser has not heard lately is listened for, and then connected', async () => {
  const device = Object.assign(new FakeDevice(), { heard: false, advertises: false });
  const endpoint = webBluetoothEndpoint(device);
  await expect(endpoint.connect({ timeout: 400 })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(device.watching).toBe(false);
  device.advertises = true;
  expect((await endpoint.connect()).name).toBe(device.name);
  expect(device.watching).toBe(false);
});

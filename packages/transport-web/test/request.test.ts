import { rememberedReaders, requestReader, webBluetoothProblem } from '@acr3901/transport-web';
import { GATT } from '@acr3901/types';
import { afterEach, expect, test, vi } from 'vitest';
import { FakeDevice } from './fake-device.js';

afterEach(() => vi.unstubAllGlobals());

test('asks by name or service, and declares all three services', async () => {
  const device = new FakeDevice();
  const requestDevice = vi.fn(async () => device);
  vi.stubGlobal('navigator', { bluetooth: { requestDevice } });
  expect((await requestReader()).device).toBe(device);
  await requestReader({ filters: [{ name: 'Mine' }] });
  const optionalServices = Object.values(GATT.services);
  expect(requestDevice.mock.calls.flat()).toEqual([
    {
      filters: [
        { namePrefix: 'ACR3901' },
        { namePrefix: 'acr3901' },
        { services: [GATT.services.command] },
      ],
      optionalServices,
    },
    { filters: [{ name: 'Mine' }], optionalServices },
  ]);
});

test.each([
  ['NotFoundError', 'User cancelled the requestDevice() chooser.', 'ABORTED', /closed/],
  ['SecurityError', 'Must be handling a user gesture.', 'INVALID_ARGUMENT', /click/],
  ['NotFoundError', 'Bluetooth adapter not available.', 'UNAVAILABLE', /Turn Bluetooth on/],
  ['SecurityError', 'Disallowed by permissions policy.', 'UNAVAILABLE', /permissions policy/],
  ['TypeError', 'A filter must restrict the devices.', 'INVALID_ARGUMENT', /filters/],
])('%s: %s', async (name, text, code, message) => {
  const cause = new DOMException(text, name);
  vi.stubGlobal('navigator', { bluetooth: { requestDevice: () => Promise.reject(cause) } });
  await expect(requestReader()).rejects.toMatchObject({
    code,
    cause,
    message: expect.stringMatching(message),
  });
});

test('an insecure page is told apart from a browser without Web Bluetooth', async () => {
  vi.stubGlobal('navigator', {});
  await expect(requestReader()).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  vi.stubGlobal('isSecureContext', false);
  await expect(requestReader()).rejects.toThrow(/HTTPS/);
});

test.each([
  ['Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) CriOS/130.0', 5, /iPhone/],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Safari/605.1.15', 5, /iPad/],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Safari/605.1.15', 0, /Use Chrome/],
])('%s with %i touch points gets advice that can work', (userAgent, maxTouchPoints, advice) => {
  vi.stubGlobal('navigator', { userAgent, maxTouchPoints });
  const { code, message } = webBluetoothProblem();
  expect(code).toBe('UNSUPPORTED');
  expect(message).toMatch(advice);
  expect(/Chrome/.test(message)).toBe(maxTouchPoints === 0);
  // Some iPhone apps do add it to their web view.
  vi.stubGlobal('navigator', { userAgent, maxTouchPoints, bluetooth: {} });
  expect(webBluetoothProblem()).toBeUndefined();
});

test("remembered readers are the site's devices with a reader's name", async () => {
  const reader = new FakeDevice();
  const speaker = Object.assign(new FakeDevice(), { name: 'Speaker' });
  vi.stubGlobal('navigator', { bluetooth: { getDevices: async () => [speaker, reader] } });
  expect((await rememberedReaders()).map(({ device }) => device)).toEqual([reader]);
});

test.each([
  ['has no Web Bluetooth', undefined],
  ['has no getDevices', {}],
  ['forbids it', { getDevices: () => Promise.reject(new DOMException('No.', 'SecurityError')) }],
])('a browser that %s remembers none', async (_, bluetooth) => {
  vi.stubGlobal('navigator', { bluetooth });
  expect(await rememberedReaders()).toEqual([]);
});

import { openBluetooth, openUsb } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { runCli } from '@acr3901-internal/testing/cli';
import { FakeDevice } from '@acr3901-internal/testing/fake-usb';
import { bench, device, NOBLES } from '@acr3901-internal/testing/noble/bench';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { describe, expect, test } from 'vitest';
import { HINTS } from './calls.js';
import { overNoble, overRelay } from './local-rigs.js';
import { failure, situation } from './rig.js';

const SERVICE = '3c4afff0-4783-3de5-a983-d348718ef133';
const expectHints = (text: string) => HINTS.map((hint) => expect(text).toMatch(hint));

describe('another ACS model', () => {
  test.each(NOBLES)('with a like name has its services listed by %s', async (name) => {
    const other = device('000001', { name: 'ACR3901T-W1-000001', services: { other: SERVICE } });
    const { noble, run, controller } = bench(name, [other]);
    const { code, message } = await run(failure(openBluetooth(bluetoothEndpoint({ noble }))), 3000);
    expect(code).toBe('UNSUPPORTED');
    expect(message).toMatch(/not an ACR3901U-S1.*It has: 3c4afff047833de5a983d348718ef133\./);
    await run(new Promise((resolve) => setTimeout(resolve, 100)));
    expect(controller.connections.size).toBe(0);
  });

  test.each(NOBLES)('with its own name is listed, and left alone, by %s', async (name) => {
    const names = ['ACR1255U-J1-000001', "Somebody's phone"];
    const others = names.map((one, i) => device(`00000${i}`, { name: one }));
    const { noble, run, controller } = bench(name, others);
    const { code, message } = await run(failure(openBluetooth(bluetoothEndpoint({ noble }))), 6000);
    expect(code).toBe('NOT_FOUND');
    expect(message).toMatch(/Not an ACR3901U-S1: ACR1255U-J1-000001 \(c0ffee000000\)\.$/);
    expect(controller.attempts).toEqual([]);
  });

  test('on USB is listed, and not opened', async () => {
    const other = new FakeDevice(new SimulatedReader().usb(), { productId: 0x223f });
    const usb = { getDevices: async () => [other] };
    const { code, message } = await failure(openUsb(usbEndpoint({ usb })));
    expect([code, message]).toEqual(['NOT_FOUND', expect.stringContaining('072F:223F (1-2)')]);
    expect(other.opened).toBe(false);
  });
});

describe('a search that finds nothing gives the four hints', () => {
  for (const [name, rig] of Object.entries({ noble: overNoble(NOBLES[0]), relay: overRelay })) {
    situation(rig, `through ${name}`, async ({ open, switchOff }) => {
      await switchOff();
      const { code, message } = await failure(open());
      expect(code).toBe('NOT_FOUND');
      expectHints(message);
    });
  }

  test('in acr3901 scan', async () => {
    const { env } = fakeAdapter({ readers: [] });
    const { status, stderr } = await runCli(['--reader=ble', 'scan', '--duration=0.2'], { env });
    expect(status).toBe(0);
    expectHints(stderr);
  });
});

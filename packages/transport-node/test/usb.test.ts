import { Module } from 'node:module';
import { openUsb } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { listUsbReaders, usbEndpoint } from '@acr3901/transport-node/usb';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { BULK_IN, FakeDevice, INTERRUPT } from '@acr3901-internal/testing/fake-usb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

const plugged = (overrides = {}) =>
  new FakeDevice(new SimulatedReader({ card: isoCard() }).usb(), overrides);
const counting = (length: number) => Uint8Array.from({ length }, (_, i) => i);
const lost = { code: 'DISCONNECTED' };

function setUp(...devices: FakeDevice[]) {
  const usb = { getDevices: async () => [...devices] };
  return { ...fakeClock(), usb, devices, endpoint: usbEndpoint({ usb }) };
}

describe('finding the reader', () => {
  test('lists both products, never a bootloader, and opens nothing', async () => {
    const { usb, devices } = setUp(
      plugged({ productId: 0xb001, ports: [7] }),
      plugged({ productId: 0x2500, ports: [8] }),
      plugged(),
      plugged({ vendorId: 0x25dd, productId: 0xb001, bus: '010', ports: [4, 1] }),
    );
    expect(await listUsbReaders({ usb })).toEqual([
      { id: '1-2', name: 'ACS ACR3901U ICC Reader' },
      { id: '10-4.1', name: 'Bit4id miniLector Blue' },
    ]);
    await expect(usbEndpoint({ usb, id: '1-7' }).connect()).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
    expect(devices.filter(({ opened }) => opened)).toEqual([]);
  });

  test('lists several readers and refuses, unless one is named', async () => {
    const { usb, endpoint } = setUp(plugged(), plugged({ ports: [3] }));
    await expect(endpoint.connect()).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(/\(1-2\).*\(1-3\)/),
    });
    expect((await usbEndpoint({ usb, id: '1-3' }).connect()).id).toBe('1-3');
  });

  test('reconnects only to the id that it first had', async () => {
    const { endpoint, devices } = setUp(plugged());
    await (await endpoint.connect()).close();
    devices[0] = plugged({ ports: [3] });
    await expect(endpoint.connect()).rejects.toMatchObject({ code: 'NOT_FOUND' });
    devices.push(plugged());
    expect((await endpoint.connect()).id).toBe('1-2');
  });

  test('says when there is no bus, and when there is no module', async () => {
    const usb = { getDevices: () => Promise.reject(new Error('getDevices error (errno 2)')) };
    await expect(listUsbReaders({ usb })).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('No USB bus'),
    });
    const load = vi.spyOn(Module, '_load').mockImplementation(() => {
      throw new Error('Cannot find native binding');
    });
    onTestFinished(() => load.mockRestore());
    await expect(usbEndpoint().connect()).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('"usb" is not installed'),
    });
  });
});

describe('opening the reader', () => {
  test.each([
    [{ failures: { open: 'failed to open device (errno 13)' } }, 'UNAVAILABLE', /permission.*udev/],
    [{ failures: { claimInterface: 'interface is busy' } }, 'UNAVAILABLE', /busy.*stop pcscd/],
    [{ failures: { open: 'failed to open device (errno 19)' } }, 'NOT_FOUND', /unplugged/],
    [{ failures: { controlTransferIn: 'Fault' } }, 'UNAVAILABLE', /Fault/],
    [{ interfaceClass: 0xff }, 'UNSUPPORTED', /smart card interface/],
    [{ pipes: [] }, 'UNSUPPORTED', /bulk endpoints/],
  ])('%j gives %s and leaves the device free', async (overrides, code, message) => {
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('linux');
    onTestFinished(() => platform.mockRestore());
    const device = plugged(overrides);
    await expect(setUp(device).endpoint.connect()).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect([device.opened, device.claimed]).toEqual([false, false]);
  });

  test('a claim that succeeds after the time-out is given back', async () => {
    let allow = () => {};
    const claimDelay = new Promise<void>((resolve) => {
      allow = resolve;
    });
    const device = plugged({ claimDelay });
    const { endpoint, run, pass } = setUp(device);
    await expect(run(endpoint.connect({ timeout: 100 }))).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    allow();
    await pass(0);
    expect([device.opened, device.claimed]).toEqual([false, false]);
  });

  test("takes the CCID interface's class descriptor, not another's", async () => {
    const { descriptor } = await setUp(plugged()).endpoint.connect();
    expect(descriptor).toEqual((await new SimulatedReader().usb().connect()).descriptor);
  });
});

describe('the link', () => {
  async function listening(overrides = {}) {
    const device = plugged(overrides);
    const rig = setUp(device);
    const link = await rig.endpoint.connect();
    const bulk: Uint8Array[] = [];
    await link.subscribe('bulk', (transfer) => bulk.push(transfer));
    return { ...rig, device, link, bulk };
  }

  test('delivers whole transfers, however long it has been idle', async () => {
    const { device, bulk, pass } = await listening();
    await pass(5000);
    const transfers = [10, 64, 128, 271].map(counting);
    for (const transfer of transfers) device.sendTransfer(transfer);
    await pass(0);
    expect(bulk).toEqual(transfers);
  });

  test('loses nothing when no zero-length packet ends a transfer', async () => {
    const { device, bulk, pass } = await listening({ zeroLengthPackets: false });
    device.sendTransfer(counting(128));
    await pass(100);
    expect(bulk).toEqual([counting(128)]);
  });

  test('does not gather without end', async () => {
    const { device, bulk, pass } = await listening({ zeroLengthPackets: false });
    device.sendTransfer(counting(8192));
    await pass(0);
    expect(bulk.map(({ length }) => length)).toEqual([4096, 4096]);
  });

  test('a notification from before the opening does not end the first Card', async () => {
    const { devices, endpoint, run, pass } = setUp(plugged());
    setTimeout(() => devices[0].sendPacket(INTERRUPT, Uint8Array.of(0x50, 0x03)), 32);
    const card = await run(openUsb(endpoint).then((reader) => reader.connect()));
    await pass(200);
    expect((await run(card.transmit('00 84 00 00 08'))).sw).toBe(0x9000);
  });

  test('two listeners share one read loop', async () => {
    const { device, link, pass, run } = await listening();
    const listeners = [vi.fn(), vi.fn()];
    for (const listener of listeners) await run(link.subscribe('interrupt', listener));
    device.sendPacket(INTERRUPT, Uint8Array.of(0x50, 0x02));
    await pass(0);
    for (const listener of listeners) {
      expect(listener).toHaveBeenLastCalledWith(Uint8Array.of(0x50, 0x02));
    }
  });

  test('close stops the loops and frees the interface for a connection begun at once', async () => {
    const { device, link, bulk, endpoint, run } = await listening();
    void link.close();
    device.sendTransfer(counting(10));
    const next = await run(endpoint.connect());
    expect(await link.closed).toBeUndefined();
    expect(bulk).toEqual([]);
    await expect(link.write(counting(10))).rejects.toMatchObject(lost);
    await expect(link.subscribe('bulk', () => {})).rejects.toMatchObject(lost);
    await next.subscribe('bulk', () => {});
    await run(next.close(), 500);
    expect([device.opened, device.claimed, vi.getTimerCount()]).toEqual([false, false, 0]);
    await expect(endpoint.connect()).resolves.toBeDefined();
  });

  test('unplugging ends it at once', async () => {
    const { device, link, run } = await listening();
    device.unplug();
    expect(await run(link.closed, 0)).toMatchObject(lost);
    expect(device.opened).toBe(false);
  });

  test('a stall ends it, and is cleared for the next', async () => {
    const { device, link, run } = await listening();
    device.halted.add(BULK_IN);
    expect(await run(link.closed)).toMatchObject(lost);
    expect(device.halted.size).toBe(0);
  });

  test('a write that times out ends it, and the next is not sent', async () => {
    const { device, link, run } = await listening({ failures: { transferOut: 'Cancelled' } });
    const transferOut = vi.spyOn(device, 'transferOut');
    const writes = [link.write(counting(10)), link.write(counting(10))];
    expect(await run(Promise.allSettled(writes))).toMatchObject([
      { reason: { code: 'TIMEOUT' } },
      { reason: lost },
    ]);
    expect(transferOut).toHaveBeenCalledOnce();
  });
});

test.each(['short', 'extended', 'tpdu'] as const)('openUsb works at %s level', async (level) => {
  const simulator = new SimulatedReader({
    card: (apdu) => Uint8Array.of(...apdu.subarray(5, -1), 0x90, 0x00),
  });
  const device = new FakeDevice(simulator.usb(level));
  const { endpoint, run } = setUp(device);
  const reader = await run(openUsb(endpoint));
  const card = await run(reader.connect());
  // 52 bytes make a reply of exactly one packet.
  for (const data of [counting(52), counting(255)]) {
    const apdu = Uint8Array.of(0x80, 1, 0, 0, data.length, ...data, 0);
    expect(await run(card.exchange(apdu))).toEqual(Uint8Array.of(...data, 0x90, 0x00));
  }
  simulator.remove();
  await expect(run(card.transmit('00 84 00 00 08'))).rejects.toMatchObject({
    code: 'CARD_REMOVED',
  });
  await run(reader.close());
  expect(device.claimed).toBe(false);
});

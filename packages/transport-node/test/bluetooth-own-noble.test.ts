import { Module } from 'node:module';
import { air, device, visit } from '@acr3901-internal/testing/noble/bench';
import { expect, test, vi } from 'vitest';

/** The transport as a new process would have it, with no noble loaded yet. */
async function fresh(devices = [device()]) {
  vi.resetModules();
  return { ...(await import('@acr3901/transport-node/bluetooth')), ...air(devices), devices };
}

test('our own noble holds no timer once it is idle, and wakes for the next call', async () => {
  const { bluetoothEndpoint, run, pass } = await fresh();
  const endpoint = bluetoothEndpoint({ stack: '@abandonware/noble' });
  for (const idle of [1000, 0, 1000]) {
    await visit(endpoint, { run, pass }, idle);
    // Only noble's last poll may be left, for a second at most.
    expect(vi.getTimerCount()).toBe(idle ? 0 : 1);
  }
});

test('it notices an adapter that was switched on while it was idle', async () => {
  const { scanBluetooth, run, pass, controller } = await fresh();
  controller.state = 'off';
  await expect(run(scanBluetooth())).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  await pass(2000);
  controller.state = 'on';
  expect(await run(scanBluetooth())).toHaveLength(1);
});

test('it sets the adapter up again after a pause, in case it was restarted', async () => {
  const { scanBluetooth, run, pass, controller } = await fresh();
  await run(scanBluetooth());
  await pass(2000);
  const receive = vi.spyOn(controller, 'receive');
  await run(scanBluetooth());
  const setLeEventMask = 0x2001;
  expect(receive.mock.calls.map(([packet]) => packet.readUInt16LE(1))).toContain(setLeEventMask);
});

test("it does not report what another program's scan heard while it was idle", async () => {
  const { scanBluetooth, run, pass, controller, devices } = await fresh();
  await run(scanBluetooth());
  await pass(2000);
  controller.scanning = true;
  controller.advertise();
  devices.pop();
  expect(await run(scanBluetooth())).toEqual([]);
});

test('it connects again after the adapter went off in mid-attempt', async () => {
  const { bluetoothEndpoint, run, pass, controller, devices } = await fresh();
  devices[0].connects = 'never';
  const connecting = bluetoothEndpoint({ stack: '@abandonware/noble' }).connect();
  await pass(2000);
  controller.switchOff();
  await expect(run(connecting)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  controller.state = 'on';
  devices[0].connects = undefined;
  expect((await run(bluetoothEndpoint({ stack: '@abandonware/noble' }).connect())).id).toBe(
    'c0ffee000001',
  );
});

test('a kernel without Bluetooth is reported as no adapter', async () => {
  const { scanBluetooth, controller } = await fresh();
  controller.state = 'no kernel support';
  await expect(scanBluetooth()).rejects.toMatchObject({
    code: 'UNAVAILABLE',
    message: expect.stringContaining('No Bluetooth Low Energy adapter'),
    cause: { code: 'EAFNOSUPPORT' },
  });
});

test('a module that is missing or not built is named, on first use', async () => {
  const { bluetoothEndpoint } = await fresh();
  const load = vi.spyOn(Module, '_load').mockImplementation(() => {
    throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
  });
  const endpoint = bluetoothEndpoint({ stack: '@abandonware/noble' });
  expect(load).not.toHaveBeenCalled();
  await expect(endpoint.connect()).rejects.toMatchObject({
    code: 'UNAVAILABLE',
    message: expect.stringMatching(/@abandonware\/noble is not installed.*compiler/),
  });
  await expect(bluetoothEndpoint().connect()).rejects.toMatchObject({
    reason: 'module-missing',
    cause: { reason: 'no-service' },
    remedy: expect.stringMatching(/systemctl start bluetooth.*compiler/),
  });
});

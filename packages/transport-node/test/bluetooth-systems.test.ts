// macOS and Windows: the nobles' real JavaScript, over bindings that act as their native sources do.
import { Module } from 'node:module';
import { openBluetooth } from '@acr3901/reader';
import { echo, pattern } from '@acr3901-internal/testing/cards';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { device, NOBLES, visit } from '@acr3901-internal/testing/noble/bench';
import { onSystem } from '@acr3901-internal/testing/noble/links';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

/** The transport as a new process on that system would have it. */
async function on(platform: string, extras = {}, scene = {}) {
  vi.resetModules();
  const transport = await import('@acr3901/transport-node/bluetooth');
  const reader = device('000001', extras);
  const world = onSystem(platform, { devices: [reader], ...scene });
  return { ...transport, ...fakeClock(() => world.queued > 0), world, simulator: reader.endpoint };
}

const advice = (reason: string, remedy: RegExp) => ({
  code: 'UNAVAILABLE',
  reason,
  remedy: expect.stringMatching(remedy),
  message: expect.not.stringMatching(/sudo|apt install|setcap|bluetoothd/),
});

describe.each([
  {
    platform: 'darwin',
    id: '5ca1ab1e5ca1ab1e0000c0ffee000001',
    settings: /System Settings/,
    compiler: /Xcode/,
  },
  { platform: 'win32', id: 'c0ffee000001', settings: /Settings >/, compiler: /Visual Studio/ },
])('on $platform', ({ platform, id, settings, compiler }) => {
  test('the default is @stoprocent/noble, which is stopped when idle and started anew', async () => {
    const { bluetoothEndpoint, chooseBluetoothStack, run, pass, world } = await on(platform);
    expect(await chooseBluetoothStack()).toMatchObject({ stack: '@stoprocent/noble' });
    expect(world.running.size).toBe(0);
    const endpoint = bluetoothEndpoint();
    for (const idle of [1000, 0, 1000]) {
      await visit(endpoint, { run, pass }, idle);
      expect(world.running.size).toBe(idle ? 0 : 1);
    }
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(NOBLES)('%s gives the same id, and carries a 261-byte APDU', async (stack) => {
    const { bluetoothEndpoint, scanBluetooth, run } = await on(platform, { rssi: 127 });
    expect(await run(scanBluetooth({ stack }))).toEqual([{ id, name: 'ACR3901U-S1-000001' }]);
    const reader = await run(openBluetooth(bluetoothEndpoint({ stack })));
    const card = await run(reader.connect());
    expect((await run(card.transmit(echo(pattern(255))))).data).toEqual(pattern(255));
  });

  test.each(NOBLES)('with %s, a refused subscription leads to advice to pair', async (stack) => {
    const { bluetoothEndpoint, run } = await on(platform, { needsPairing: true });
    await expect(run(openBluetooth(bluetoothEndpoint({ stack })))).rejects.toThrow(/pair/i);
  });

  test.each(NOBLES)('with %s, a link lost to the Bluetooth switch says so', async (stack) => {
    const { bluetoothEndpoint, run, world } = await on(platform);
    const link = await run(bluetoothEndpoint({ stack }).connect());
    for (const bindings of world.running) bindings.post('stateChange', 'poweredOff');
    expect(await run(link.closed)).toMatchObject({ code: 'DISCONNECTED', reason: 'bluetooth-off' });
  });

  test('a reader that vanishes fails the call by its timeout, and nothing is held', async () => {
    const { bluetoothEndpoint, run, pass, world } = await on(platform, { connects: 'never' });
    const connecting = bluetoothEndpoint().connect({ timeout: 8000 });
    await expect(run(connecting, 8100)).rejects.toMatchObject({ code: 'TIMEOUT' });
    await pass(2000);
    expect(world.running.size).toBe(0);
  });

  test.each([
    ['poweredOff', 'bluetooth-off'],
    ['unauthorized', 'no-permission'],
  ])('the advice for an adapter that is %s fits', async (state, reason) => {
    const { scanBluetooth, run, pass, world } = await on(platform, {}, { state });
    await expect(run(scanBluetooth(), 2000)).rejects.toMatchObject(advice(reason, settings));
    await pass(1000);
    expect(world.running.size).toBe(0);
  });

  test('so does the advice for a module that is missing', async () => {
    const { bluetoothEndpoint } = await on(platform);
    const load = vi.spyOn(Module, '_load').mockImplementation(() => {
      throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
    });
    onTestFinished(() => load.mockRestore());
    await expect(bluetoothEndpoint().connect()).rejects.toMatchObject(
      advice('module-missing', /^Repeat your npm install/),
    );
    await expect(
      bluetoothEndpoint({ stack: '@abandonware/noble' }).connect(),
    ).rejects.toMatchObject(advice('module-missing', compiler));
  });
});

describe.each(NOBLES)("macOS's one flag for a pending read, with %s", (stack) => {
  async function listening() {
    const rig = await on('darwin');
    const link = await rig.run(rig.bluetoothEndpoint({ stack }).connect());
    const heard = { status: [], battery: [] };
    for (const [to, values] of Object.entries(heard)) {
      await rig.run(link.subscribe(to, (value) => values.push([...value])));
    }
    /** Makes something happen after the read is asked for, and before its answer. */
    const during = (event) => {
      const [bindings] = rig.world.running;
      const [radio] = bindings.links.values();
      const { read } = radio;
      radio.read = async (from) => {
        event();
        await new Promise((resolve) => setTimeout(resolve, 50));
        return read(from);
      };
    };
    return { ...rig, link, heard, during };
  }

  test('a card event during a battery read loses neither', async () => {
    const { link, run, heard, during, simulator } = await listening();
    during(() => simulator.remove());
    expect([...(await run(link.read('battery'), 100))]).toEqual([0xfe]);
    expect(heard).toEqual({ status: [[0x50, 0x02]], battery: [] });
  });

  test('a battery event during another read is heard', async () => {
    const { link, run, heard, during, simulator } = await listening();
    during(() => simulator.setBattery(0x20));
    expect(await run(link.read('manufacturer'), 100)).toHaveLength(3);
    expect(heard.battery).toEqual([[0x20]]);
  });
});

describe('macOS', () => {
  test('has time for its permission prompt to be answered', async () => {
    const { bluetoothEndpoint, run, pass, world } = await on('darwin', {}, { state: 'unknown' });
    const opening = openBluetooth(bluetoothEndpoint());
    await pass(20_000);
    for (const bindings of world.running) bindings.post('stateChange', 'poweredOn');
    expect(await run((await run(opening)).presence())).toBe('present');
  });

  test('names the prompt if nobody answers it', async () => {
    const { bluetoothEndpoint, scanBluetooth, run } = await on('darwin', {}, { state: 'unknown' });
    const expected = advice('no-permission', /prompt/);
    await expect(run(openBluetooth(bluetoothEndpoint()), 30_000)).rejects.toMatchObject(expected);
    await expect(run(scanBluetooth(), 61_000)).rejects.toMatchObject(expected);
  });

  test('drops the packets of a long APDU if pacing is switched off', async () => {
    const { bluetoothEndpoint, run, world } = await on('darwin', {}, { endlessQueue: true });
    const reader = await run(openBluetooth(bluetoothEndpoint({ writeInterval: 0 })));
    const card = await run(reader.connect());
    world.endlessQueue = false;
    await expect(run(card.transmit(echo(pattern(255))))).rejects.toMatchObject({ code: 'TIMEOUT' });
  });
});

test('on Windows, a connection that completes after an abort is let go', async () => {
  const abort = new AbortController();
  const scene = { onConnect: () => abort.abort() };
  const { bluetoothEndpoint, run, pass, world } = await on('win32', {}, scene);
  const endpoint = bluetoothEndpoint();
  await expect(run(endpoint.connect({ signal: abort.signal }))).rejects.toMatchObject({
    code: 'ABORTED',
  });
  await pass(100);
  expect([...world.running].map(({ opened }) => opened.size)).toEqual([0]);
  expect((await run(endpoint.connect())).id).toBe('c0ffee000001');
});

test('on Windows, a reader that is unreachable at first is tried again', async () => {
  const { bluetoothEndpoint, run } = await on('win32', { refusals: 2 });
  expect(await run((await run(openBluetooth(bluetoothEndpoint()))).presence())).toBe('present');
});

test('on Windows, noble runs on until an abandoned discovery has had its answer', async () => {
  const { bluetoothEndpoint, run, pass, world } = await on('win32', { connects: 'never' });
  await expect(run(bluetoothEndpoint().connect({ timeout: 4000 }))).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
  await pass(6000);
  expect([world.crashed, world.running.size]).toEqual([false, 0]);
});

test('on Windows on ARM64, the advice is not to repeat the install', async () => {
  const { bluetoothEndpoint } = await on('win32');
  const arch = vi.spyOn(process, 'arch', 'get').mockReturnValue('arm64');
  const load = vi.spyOn(Module, '_load').mockImplementation(() => {
    throw new Error('No native build was found for platform=win32 arch=arm64');
  });
  onTestFinished(() => [arch, load].forEach((spy) => void spy.mockRestore()));
  await expect(bluetoothEndpoint().connect()).rejects.toMatchObject(
    advice('module-missing', /no binary for Windows on ARM64.*x64/),
  );
});

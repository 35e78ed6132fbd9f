import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import {
  bluetoothEndpoint,
  chooseBluetoothStack,
  scanBluetooth,
} from '@acr3901/transport-node/bluetooth';
import { checkMachine } from '@acr3901/transport-node/machine';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { ADDRESS } from '@acr3901-internal/testing/fake-bluez';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { onBluez } from '@acr3901-internal/testing/noble/links';
import { NO_BUS } from '@acr3901-internal/testing/noble/no-bus.js';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

const ID = '00005e005301';
const OTHER = ['00:00:5E:00:53:02', 'ACR3901U-S1-000002'];
const never = () => new Promise(() => {});
const until = (holds) => vi.waitUntil(holds, { timeout: 30_000, interval: 5 });
const refuse = (type: string, message: string) => () => {
  throw Object.assign(new Error(message), { type });
};

function setEnv(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

describe('without a bus', () => {
  test.each([NO_BUS, 'tcp:host=127.0.0.1,port=1', 'nonsense', 'unix:path=%'])(
    '%s gives noble by default, and an error if BlueZ is named',
    async (address) => {
      setEnv('DBUS_SYSTEM_BUS_ADDRESS', address);
      expect(await chooseBluetoothStack()).toEqual({
        stack: '@abandonware/noble',
        why: expect.stringMatching(/D-Bus.*cannot be reached/),
      });
      await expect(scanBluetooth({ stack: 'bluez' })).rejects.toMatchObject({
        code: 'UNAVAILABLE',
        reason: 'no-service',
      });
    },
  );

  test('a bus that does not answer gives TIMEOUT, and no turn to noble', async () => {
    const path = join(scratchFolder(), 'bus');
    const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(path);
    onTestFinished(() => void server.close());
    setEnv('DBUS_SYSTEM_BUS_ADDRESS', `unix:path=${path}`);
    await expect(bluetoothEndpoint().connect({ timeout: 500 })).rejects.toMatchObject({
      code: 'TIMEOUT',
      message: expect.stringContaining('bluetoothd'),
    });
  });

  test('a bus that refuses this user gives no turn to noble', async () => {
    const path = join(scratchFolder(), 'bus');
    const server = createServer((socket) =>
      socket.on('error', () => {}).once('data', () => socket.write('REJECTED EXTERNAL\r\n')),
    ).listen(path);
    onTestFinished(() => void server.close());
    setEnv('DBUS_SYSTEM_BUS_ADDRESS', `unix:path=${path}`);
    expect(await chooseBluetoothStack()).toMatchObject({ stack: 'bluez' });
    await expect(scanBluetooth()).rejects.toMatchObject({ reason: 'no-permission' });
  });

  test('a Flatpak is told the permission that it lacks', async () => {
    setEnv('FLATPAK_ID', 'org.example.App');
    await expect(scanBluetooth()).rejects.toThrow('--system-talk-name=org.bluez');
    expect((await checkMachine()).find(({ id }) => id === 'ble-stack')).toMatchObject({
      status: 'problem',
      remedy: expect.stringContaining('--system-talk-name'),
    });
  });

  test('the option outranks the variable, and a wrong name is refused', async () => {
    setEnv('ACR3901_BLUETOOTH_STACK', 'bluez');
    expect(await chooseBluetoothStack()).toEqual({
      stack: 'bluez',
      why: 'ACR3901_BLUETOOTH_STACK names it.',
    });
    const stack = '@stoprocent/noble';
    expect(await chooseBluetoothStack({ stack })).toMatchObject({ stack });
    for (const options of [{ stack: 'noble' }, { stack, noble: {} }, { writeInterval: -1 }]) {
      await expect(bluetoothEndpoint(options).connect()).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
      });
    }
  });
});

describeWith('BlueZ', lacking('dbus-daemon'), () => {
  async function setUp() {
    const simulator = new SimulatedReader({ card: isoCard() });
    const radio = { connect: (options) => simulator.connect(options) };
    const bluez = await onBluez(radio, simulator.name);
    return { simulator, radio, bluez, endpoint: bluetoothEndpoint({ id: ID }) };
  }

  test('is the default while bluetoothd runs', async () => {
    const { bluez } = await setUp();
    expect(await chooseBluetoothStack()).toMatchObject({ stack: 'bluez' });
    expect(bluez.calls).toEqual([]);
    await bluez.quit();
    expect(await chooseBluetoothStack()).toEqual({
      stack: '@abandonware/noble',
      why: 'bluetoothd is not running.',
    });
  });

  test('is reached from a user namespace, where the user has another number', async () => {
    await setUp();
    const spy = vi.spyOn(process, 'getuid').mockReturnValue(process.getuid() + 1);
    onTestFinished(() => spy.mockRestore());
    expect(await chooseBluetoothStack()).toMatchObject({
      why: expect.stringMatching(/is running/),
    });
  });

  test('passes over an adapter that has no LE', async () => {
    const { bluez, endpoint } = await setUp();
    bluez.addClassicAdapter();
    expect((await endpoint.connect()).id).toBe(ID);
  });

  test.each([
    ['on an LE-only adapter', true],
    ['lying still while another program scans', false],
  ])('finds a reader %s', async (_, leOnly) => {
    const { bluez, simulator, endpoint } = await setUp();
    if (!leOnly) bluez.know(ADDRESS, simulator.name, -50);
    bluez.methods.StartDiscovery = () => {
      const { SetDiscoveryFilter } = bluez.methods;
      bluez.methods.SetDiscoveryFilter = (call) => {
        SetDiscoveryFilter(call);
        bluez.advertise(-51, { leOnly });
      };
    };
    expect((await endpoint.connect()).id).toBe(ID);
  });

  test.each([
    [{ objectsDelay: 300 }, 1],
    [{ failedDiscoveries: 1 }, 2],
  ])('ServicesResolved with no services is not another device: %j', async (quirk, connections) => {
    const { bluez, endpoint } = await setUp();
    Object.assign(bluez.quirks, quirk);
    const link = await endpoint.connect();
    expect(await link.read('battery')).toHaveLength(1);
    expect(bluez.connections()).toBe(connections);
  });

  test('notices the end of a connection whose start was never signalled', async () => {
    const { bluez, simulator, endpoint } = await setUp();
    bluez.quirks.silentConnect = true;
    const link = await endpoint.connect();
    simulator.dropLink();
    expect(await link.closed).toMatchObject({ code: 'DISCONNECTED' });
  }, 20_000);

  test.each(['response', 'status'])(
    "another program's old subscription to %s is named before any key is used",
    async (role) => {
      const { bluez, endpoint } = await setUp();
      bluez.oldSubscriptions.add(role);
      const refusal = { reason: 'reader-busy', message: expect.stringMatching(/subscribed/) };
      // The second time, bluetoothd knows the services, and tells of it with no connection.
      for (const _ of [1, 2]) {
        await expect(openBluetooth(endpoint)).rejects.toMatchObject(refusal);
        await until(() => !bluez.connected());
      }
      expect([bluez.written, bluez.connections()]).toEqual([[], 1]);

      bluez.oldSubscriptions.clear();
      void sleep(200).then(() => bluez.setFlag(role, 'Notifying', false));
      await (await openBluetooth(endpoint)).close();
    },
  );

  test('gives the id that noble gives, writes without response, and leaves nothing', async () => {
    const { bluez } = await setUp();
    const listeners = () => ['exit', 'SIGINT'].map((event) => process.listenerCount(event));
    const before = listeners();
    const link = await bluetoothEndpoint().connect();
    expect(link).toMatchObject({ id: ID, name: 'ACR3901U-S1-000001' });
    await link.write(Uint8Array.of(1));
    await link.close();
    expect(bluez.written).toEqual([{ packet: Uint8Array.of(1), type: 'command' }]);
    const calls = bluez.calls.filter((call) => call !== 'GetAll');
    expect(calls.slice(-4)).toEqual(['StopDiscovery', 'Connect', 'WriteValue', 'Disconnect']);
    expect([bluez.connected(), listeners()]).toEqual([false, before]);
  });

  test('a reader that is only remembered does not count, even with an old RSSI', async () => {
    const { bluez } = await setUp();
    bluez.know(...OTHER);
    bluez.know('00:00:5E:00:53:03', 'ACR3901U-S1-000003', -40);
    expect((await bluetoothEndpoint().connect()).id).toBe(ID);
  });

  test('it counts once it is heard', async () => {
    const { bluez } = await setUp();
    bluez.know(...OTHER);
    const { StartDiscovery } = bluez.methods;
    bluez.methods.StartDiscovery = () => {
      StartDiscovery();
      bluez.know(...OTHER, 127);
    };
    await expect(bluetoothEndpoint().connect()).rejects.toMatchObject({
      reason: 'several-readers',
    });
    expect(await scanBluetooth({ scanTime: 1500 })).toEqual([
      { id: ID, name: 'ACR3901U-S1-000001', rssi: -51 },
      { id: '00005e005302', name: OTHER[1] },
    ]);
  });

  test.each([
    ['bluetooth-off', (bluez) => bluez.setPowered(false)],
    ['no-adapter', (bluez) => bluez.unplug()],
    ['no-adapter', () => setEnv('NOBLE_HCI_DEVICE_ID', '2')],
    [
      'no-adapter',
      (bluez) => {
        bluez.addClassicAdapter();
        bluez.unplug();
      },
    ],
    [
      'no-permission',
      ({ methods }) =>
        Object.assign(methods, {
          GetManagedObjects: refuse('org.freedesktop.DBus.Error.AccessDenied', 'Rejected'),
        }),
    ],
    [
      'scan-refused',
      ({ methods }) =>
        Object.assign(methods, { StartDiscovery: refuse('org.bluez.Error.InProgress', 'Busy') }),
    ],
  ])('says why it cannot search: %s', async (reason, arrange) => {
    const { bluez, endpoint } = await setUp();
    arrange(bluez);
    await expect(endpoint.connect()).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      reason,
      remedy: expect.any(String),
    });
  });

  test.each([
    ['the adapter is switched off', 'bluetooth-off', (bluez) => bluez.setPowered(false)],
    ['bluetoothd ends', 'no-service', (bluez) => bluez.quit()],
    ['the bus ends', 'no-service', (bluez) => bluez.stop()],
  ])('a link and its pending call end when %s', async (_, reason, act) => {
    const { bluez, endpoint } = await setUp();
    const link = await endpoint.connect();
    bluez.methods.ReadValue = () => {
      act(bluez);
      return never();
    };
    await expect(link.read('model')).rejects.toMatchObject({ code: 'DISCONNECTED' });
    expect(await link.closed).toMatchObject({ code: 'DISCONNECTED', reason });
    await link.close();
  });

  test.each(['connect', 'discover'])('a reader that vanishes in %s gives TIMEOUT', async (step) => {
    const { bluez, radio, endpoint } = await setUp();
    radio[step] = never;
    await expect(endpoint.connect({ timeout: 3000 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    await until(() => bluez.calls.at(-1) === 'Disconnect' && !bluez.connected());
  });

  test('a link that drops during discovery is made again', async () => {
    const { bluez, simulator, radio, endpoint } = await setUp();
    radio.discover = () => bluez.connections() === 1 && never(simulator.dropLink());
    await (await openBluetooth(endpoint)).close();
    expect([bluez.connections(), simulator.failedAttempts]).toEqual([2, 0]);
  });

  test.each(['le-connection-abort-by-local', 'br-connection-canceled'])(
    'a connection that fails with %s is tried three times',
    async (message) => {
      const { bluez, endpoint } = await setUp();
      bluez.methods.Connect = refuse('org.bluez.Error.Failed', message);
      await expect(endpoint.connect()).rejects.toMatchObject({
        code: 'DISCONNECTED',
        message: expect.stringContaining(message),
      });
      expect(bluez.calls.filter((call) => call === 'Connect')).toHaveLength(3);
    },
  );

  test('the end of a failed attempt is not taken for the end of the next', async () => {
    const { bluez, endpoint } = await setUp();
    const { Connect, Disconnect } = bluez.methods;
    let dropped: Promise<void> | undefined;
    bluez.methods.Connect = async () => {
      await Connect();
      dropped = sleep(200).then(Disconnect);
      bluez.methods.Connect = () => dropped.then(Connect);
      throw new Error('le-connection-abort-by-local');
    };
    const link = await endpoint.connect();
    await link.write(Uint8Array.of(1));
    await link.close();
    expect([await link.closed, bluez.connections()]).toEqual([undefined, 2]);
  });

  test.each(['GetManagedObjects', 'StartDiscovery', 'Connect'])(
    'an abort, or the end of bluetoothd, settles a pending %s',
    async (method) => {
      const { bluez, endpoint } = await setUp();
      const controller = new AbortController();
      bluez.methods[method] = () => never(controller.abort());
      await expect(endpoint.connect({ signal: controller.signal })).rejects.toMatchObject({
        code: 'ABORTED',
      });
      bluez.methods[method] = () => never(bluez.quit());
      await expect(endpoint.connect()).rejects.toMatchObject({ reason: 'no-service' });
    },
  );

  test('a refused subscription suggests pairing', async () => {
    const { bluez, endpoint } = await setUp();
    bluez.methods.StartNotify = refuse('org.bluez.Error.NotPermitted', 'Not paired');
    await expect(openBluetooth(endpoint)).rejects.toThrow(/pair it/);
  });

  test('a connection that nobody uses counts as in range, and is made afresh', async () => {
    const { bluez, endpoint } = await setUp();
    bluez.methods.StartDiscovery();
    await bluez.methods.Connect();
    bluez.methods.StartDiscovery = () => {};
    expect((await endpoint.connect()).id).toBe(ID);
    expect(bluez.connections()).toBe(2);
  });

  test.each(['Notifying', 'NotifyAcquired'])('a reader in use (%s) is left alone', async (flag) => {
    const { bluez, endpoint } = await setUp();
    bluez.methods.StartDiscovery();
    await bluez.methods.Connect();
    bluez.setFlag('response', flag, true);
    await expect(endpoint.connect()).rejects.toMatchObject({ reason: 'reader-busy' });
    expect(bluez.calls).not.toContain('Disconnect');
  });

  test('two programs that start together take turns, so that no handshake fails', async () => {
    const { bluez, simulator } = await setUp();
    const visit = async () => {
      const reader = await openBluetooth(bluetoothEndpoint({ id: ID }));
      await reader.connect();
      await reader.close();
    };
    await Promise.all([visit(), visit()]);
    expect([bluez.connections(), simulator.failedAttempts]).toEqual([2, 0]);
  });

  test('programs that reach the bus by different paths share the lock', async () => {
    const { bluez, endpoint } = await setUp();
    const link = await endpoint.connect();
    setEnv('DBUS_SYSTEM_BUS_ADDRESS', bluez.address.replace(/socket$/, './socket'));
    await expect(endpoint.connect({ timeout: 4000 })).rejects.toMatchObject({
      reason: 'reader-busy',
    });
    expect(bluez.calls).not.toContain('Disconnect');
    await link.close();
  });

  test("the lock's name fills the address, so that every Node binds the same one", async () => {
    const { endpoint } = await setUp();
    const link = await endpoint.connect();
    expect(readFileSync('/proc/net/unix', 'utf8')).toMatch(/ @acr3901-[0-9a-f]{99}$/m);
    await link.close();
  });
});

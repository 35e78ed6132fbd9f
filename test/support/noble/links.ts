// Every way in which transport-node reaches a reader, each over its fake and on the real clock.
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { onTestFinished, vi } from 'vitest';
import { ADDRESS, startFakeBluez } from '../fake-bluez.js';
import { lacking } from '../needs.js';
import { Controller } from './controller.js';
import { installFakeSocket, requireAsTransport } from './fake-socket.js';
import { installSystem } from './system.js';

/** A fake BlueZ as the system bus, for one test. */
export async function onBluez(simulator, name = simulator.name) {
  const bluez = await startFakeBluez(simulator, name);
  vi.stubEnv('DBUS_SYSTEM_BUS_ADDRESS', bluez.address);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    bluez.stop();
  });
  return bluez;
}

/** macOS or Windows, for one test. */
export function onSystem(platform: string, scene) {
  const { world, restore } = installSystem(platform, scene);
  onTestFinished(() => {
    for (const bindings of world.running) bindings.stop();
    restore();
  });
  return world;
}

/** A fake HCI socket, for one test. It takes away the process listeners that noble leaves. */
export function onHci(devices) {
  const controller = new Controller(devices);
  installFakeSocket(controller);
  const before = [...process.listeners('exit'), ...process.listeners('SIGINT')];
  onTestFinished(() => {
    for (const event of ['exit', 'SIGINT']) {
      for (const added of process.listeners(event).filter((one) => !before.includes(one))) {
        process.off(event, added);
      }
    }
  });
  return controller;
}

/** A new instance of the real package, on the bindings of this platform. */
export const createNoble = (name: string) =>
  name === '@stoprocent/noble'
    ? requireAsTransport(name).withBindings()
    : requireAsTransport(`${name}/with-custom-binding`)();

const devicesOf = (endpoint) => [{ address: ADDRESS.toLowerCase(), name: endpoint.name, endpoint }];

const overHci = (name: string) => ({
  name: `${name} over HCI`,
  missing: [],
  async open(simulator) {
    onHci(devicesOf(simulator));
    const noble = createNoble(name);
    onTestFinished(() => noble._bindings._hci?._socket.stop());
    return bluetoothEndpoint({ noble, id: ADDRESS });
  },
});

const overSystem = (name: string, platform: string) => ({
  name: `@stoprocent/noble on ${name}`,
  missing: [],
  async open(simulator) {
    const devices = devicesOf(simulator);
    onSystem(platform, { devices, endlessQueue: true });
    const noble = createNoble('@stoprocent/noble');
    const [id] = noble._bindings.identify(devices[0]);
    return bluetoothEndpoint({ noble, id, writeInterval: 0 });
  },
});

export const NODE_LINKS = [
  {
    name: 'BlueZ',
    missing: lacking('dbus-daemon'),
    async open(simulator) {
      await onBluez(simulator);
      return bluetoothEndpoint({ id: ADDRESS });
    },
  },
  overHci('@abandonware/noble'),
  overHci('@stoprocent/noble'),
  overSystem('macOS', 'darwin'),
  overSystem('Windows', 'win32'),
];

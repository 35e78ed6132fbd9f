import { Acr3901Error } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { plainId } from '@acr3901-internal/link/advertisement';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import type { Scanner } from '@acr3901-internal/link/scan';
import { scanRefused } from '../errors.js';
import type { Stack } from '../stack.js';
import { type BluezAdapter, openAdapter } from './adapter.js';
import { connect, hasSubscriber } from './connection.js';
import { CHOOSE_ADAPTER } from './errors.js';
import { ADAPTER, DEVICE } from './objects.js';

const STOP_TIME = 1000;
const LE_ONLY = ['Transport', ['s', 'le']];
// Two proximity filters that drop nothing. Without one, BlueZ 5.67 and later stop the scan of an
// LE-only adapter, and versions after 5.87 signal a packet only if its strength differs by 8 dB.
const ANY_STRENGTH = ['RSSI', ['n', -127]];
const ANY_PATH_LOSS = ['Pathloss', ['q', 137]];

/**
 * bluetoothd drops what the adapter hears before it counts the scan as begun, and an adapter that
 * filters duplicates reports a device once. A change of filter makes the adapter start afresh.
 */
async function startDiscovery({ bus, path }: BluezAdapter): Promise<void> {
  const setFilter = (...filter: unknown[]): Promise<unknown> =>
    bus.call(path, `${ADAPTER}.SetDiscoveryFilter`, 'a{sv}', filter);
  await setFilter(LE_ONLY, ANY_STRENGTH);
  await bus.call(path, `${ADAPTER}.StartDiscovery`);
  await setFilter(LE_ONLY, ANY_PATH_LOSS);
}

/**
 * bluetoothd also lists devices that it heard long ago, so one counts only when a packet arrives.
 * So does one that is connected but unused, as a killed program leaves it: it sends no packets.
 */
function scanner(adapter: BluezAdapter): Scanner<GattDevice> {
  const { bus, objects } = adapter;
  return (onDevice, fail) => {
    let stopped: Promise<unknown> = Promise.resolve();
    const heard = new Set<string>();
    const report = (path: string): void => {
      const { Address: address, Name: name, UUIDs: services, RSSI: rssi } = objects.get(path) ?? {};
      if (!address) return;
      heard.add(path);
      // Many adapters refuse to connect while they scan.
      const connectAfterScan: GattDevice['connect'] = async (left) => {
        await wait(stopped, 'Ending the scan', left());
        return connect(adapter, path, left);
      };
      onDevice({ id: plainId(address), name, services, rssi, connect: connectAfterScan });
    };
    const unwatch = objects.watch((path, { RSSI }) => {
      const isDevice = objects.isA(path, DEVICE) && path.startsWith(`${adapter.path}/`);
      if (isDevice && (RSSI !== undefined || heard.has(path))) report(path);
    });
    for (const path of objects.below(adapter.path, DEVICE)) {
      if (objects.get(path)?.Connected && !hasSubscriber(objects, path)) report(path);
    }
    void adapter.lost.then(fail);
    const started = startDiscovery(adapter);
    started.catch((cause) =>
      fail(cause instanceof Acr3901Error ? cause : scanRefused(cause, CHOOSE_ADAPTER)),
    );
    return () => {
      unwatch();
      const stopping = started.then(() => bus.call(adapter.path, `${ADAPTER}.StopDiscovery`));
      stopped = wait(stopping, 'Ending the scan', { timeout: STOP_TIME })
        .catch(() => {})
        .then(adapter.hold());
    };
  };
}

/** BlueZ over D-Bus. It shares the adapter with other programs, and never resets it. */
export const bluezStack: Stack = {
  async use(left, work) {
    const adapter = await openAdapter(left);
    return work(scanner(adapter)).finally(adapter.hold());
  },
};

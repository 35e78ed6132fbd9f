import { Acr3901Error } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { plainId } from '@acr3901-internal/link/advertisement';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import type { Scanner } from '@acr3901-internal/link/scan';
import { scanRefused } from '../errors.js';
import type { Stack } from '../stack.js';
import { connect, isInUse } from './connection.js';
import { ADAPTER, DEVICE } from './objects.js';
import { openSession, type Session } from './session.js';

const STOP_TIME = 1000;
/** With any filter set, bluetoothd reports the signal strength of every packet. */
const LE_ONLY = ['Transport', ['s', 'le']];
const ANY_STRENGTH = ['RSSI', ['n', -127]];

/**
 * bluetoothd drops what the adapter hears before it counts the scan as begun, and an adapter that
 * filters duplicates reports a device once. A change of filter makes the adapter start afresh.
 */
async function startDiscovery({ bus, adapter }: Session): Promise<void> {
  const setFilter = (...filter: unknown[]): Promise<unknown> =>
    bus.call(adapter, `${ADAPTER}.SetDiscoveryFilter`, 'a{sv}', filter);
  await setFilter(LE_ONLY, ANY_STRENGTH);
  await bus.call(adapter, `${ADAPTER}.StartDiscovery`);
  await setFilter(LE_ONLY);
}

/**
 * bluetoothd also lists devices that it heard long ago, so one counts only when a packet arrives.
 * So does one that is connected but unused, as a killed program leaves it: it sends no packets.
 */
function scanner(session: Session): Scanner<GattDevice> {
  const { bus, objects, adapter } = session;
  return (hear, fail) => {
    let stopped: Promise<unknown> = Promise.resolve();
    const heard = new Set<string>();
    const report = (path: string): void => {
      const { Address: address, Name: name, UUIDs: services, RSSI: rssi } = objects.get(path) ?? {};
      if (!address) return;
      heard.add(path);
      // Many adapters refuse to connect while they scan.
      const connectAfterScan: GattDevice['connect'] = async (left) => {
        await wait(stopped, 'Ending the scan', left());
        return connect(session, path, left);
      };
      hear({ id: plainId(address), name, services, rssi, connect: connectAfterScan });
    };
    const unwatch = objects.watch((path, { RSSI }) => {
      const isDevice = objects.isA(path, DEVICE) && path.startsWith(`${adapter}/`);
      if (isDevice && (RSSI !== undefined || heard.has(path))) report(path);
    });
    for (const path of objects.below(adapter, DEVICE)) {
      if (objects.get(path)?.Connected && !isInUse(objects, path)) report(path);
    }
    void session.lost.then(fail);
    const started = startDiscovery(session);
    started.catch((cause) => fail(cause instanceof Acr3901Error ? cause : scanRefused(cause)));
    return () => {
      unwatch();
      const stopping = started.then(() => bus.call(adapter, `${ADAPTER}.StopDiscovery`));
      stopped = wait(stopping, 'Ending the scan', { timeout: STOP_TIME })
        .catch(() => {})
        .then(session.hold());
    };
  };
}

/** BlueZ over D-Bus. It shares the adapter with other programs, and never resets it. */
export const bluezStack: Stack = {
  async use(left, work) {
    const session = await openSession(left);
    return work(scanner(session)).finally(session.hold());
  },
};

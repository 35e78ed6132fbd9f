import { type Acr3901Error, GATT, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { atMost, type Deadline } from '@acr3901-internal/link/deadline';
import { CONNECTING, linkError, linkLost, readerBusy } from '@acr3901-internal/link/errors';
import type { GattConnection } from '@acr3901-internal/link/gatt';
import { guardExit } from '../exit.js';
import type { BluezAdapter } from './adapter.js';
import { characteristic } from './characteristic.js';
import { otherSubscriber } from './errors.js';
import { lockDevice } from './lock.js';
import { CHARACTERISTIC, DEVICE, type Objects, type Properties, SERVICE } from './objects.js';

/** bluetoothd waits two seconds before it disconnects. */
const DISCONNECT_TIME = 5000;
/** For a signal that is on its way. */
const SIGNAL_TIME = 2000;

const { command, response, status } = GATT.characteristics;

const find = (objects: Objects, device: string, uuid: string): Properties | undefined =>
  objects
    .below(device, CHARACTERISTIC)
    .map((path) => objects.get(path))
    .find((properties) => properties?.UUID === uuid);

/** Whether some program on this computer has subscribed to the reader's replies or events. */
export const hasSubscriber = (objects: Objects, device: string): boolean =>
  [response, status].some(({ uuid }) => {
    const { Notifying, NotifyAcquired } = find(objects, device, uuid) ?? {};
    return Notifying || NotifyAcquired;
  });

/** Gives `holds` a moment to become true, and tells whether it did. */
async function soon(objects: Objects, holds: () => unknown, left: Deadline): Promise<boolean> {
  try {
    await wait(objects.until(holds), CONNECTING, atMost(SIGNAL_TIME, left(0.5)));
    return true;
  } catch (error) {
    if (hasCode(error, 'TIMEOUT')) return false;
    throw error;
  }
}

/**
 * A subscription outlives its connection, and bluetoothd signals each packet once for every
 * subscriber, without saying how many there are. One whose program has just ended goes in a moment.
 */
async function checkNoSubscriber(objects: Objects, device: string, left: Deadline): Promise<void> {
  if (!(await soon(objects, () => !hasSubscriber(objects, device), left))) throw otherSubscriber();
}

/** It also cancels an attempt that is pending. Never rejects. */
async function disconnect({ bus }: BluezAdapter, device: string): Promise<void> {
  const done = bus.call(device, `${DEVICE}.Disconnect`);
  await wait(done, 'Disconnecting', { timeout: DISCONNECT_TIME }).catch(() => {});
}

/**
 * Resolves when a connection to the device next ends. It cannot wait for the start first: if
 * bluetoothd's socket connects before it has read the kernel's event, it signals only the end.
 */
const nextDrop = (objects: Objects, device: string): Promise<void> =>
  objects.until(
    (path, changed) => !objects.get(device) || (path === device && changed?.Connected === false),
  );

/** Connects, and waits until the services can be used. */
async function establish(
  adapter: BluezAdapter,
  device: string,
  left: Deadline,
): Promise<{ lost: Promise<Acr3901Error> }> {
  const { bus, objects } = adapter;
  const step = (work: Promise<unknown>, lost = adapter.lost): Promise<unknown> =>
    wait(Promise.race([work, lost.then((error) => Promise.reject(error))]), CONNECTING, left());
  // The reader may be anywhere in a dialogue with the program that left this connection behind.
  if (objects.get(device)?.Connected) await step(disconnect(adapter, device));
  // The end of an earlier connection may be announced late, and must not count as this one's.
  await step(objects.until(() => !objects.get(device)?.Connected));
  const lost = Promise.race([adapter.lost, nextDrop(objects, device)]).then(linkLost);
  await step(bus.call(device, `${DEVICE}.Connect`));

  // ServicesResolved can precede the objects, and is also set when discovery fails.
  await step(
    objects.until(() => objects.get(device)?.ServicesResolved),
    lost,
  );
  const isComplete = (): boolean =>
    [command, response].every(({ uuid }) => find(objects, device, uuid));
  await step(soon(objects, isComplete, left), lost);
  // bluetoothd sends the signals that it owes before any reply.
  await step(bus.call(device, 'org.freedesktop.DBus.Properties.GetAll', 's', DEVICE), lost);
  await step(checkNoSubscriber(objects, device, left), lost);
  return { lost };
}

/** One attempt. A failure leaves no connection, made or pending. */
export async function connect(
  adapter: BluezAdapter,
  device: string,
  left: Deadline,
): Promise<GattConnection> {
  const { bus, objects } = adapter;
  const unlock = await lockDevice(bus.id + device, left);
  try {
    const isInUse = objects.get(device)?.Connected && hasSubscriber(objects, device);
    if (isInUse) throw readerBusy('a program on this computer');
    await checkNoSubscriber(objects, device, left);
  } catch (error) {
    unlock();
    throw error;
  }
  // bluetoothd keeps a connection when the program that asked for it ends.
  const unguard = guardExit(() => void disconnect(adapter, device));
  const release = adapter.hold();
  const end = async (): Promise<void> => {
    await disconnect(adapter, device);
    unguard();
    unlock();
    release();
  };
  const { lost } = await establish(adapter, device, left).catch(async (cause) => {
    // Another attempt would take this one's lock for another program's.
    await wait(end(), CONNECTING, left(0.5)).catch(() => {});
    throw linkError(CONNECTING, cause);
  });
  return {
    lost,
    services: async () =>
      objects.below(device, SERVICE).map((service) => ({
        uuid: objects.get(service)?.UUID ?? '',
        characteristics: async () =>
          objects.below(service, CHARACTERISTIC).map((path) => characteristic(adapter, path)),
      })),
    disconnect: end,
  };
}

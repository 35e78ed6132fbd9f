import { GATT } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import { CONNECTING, linkError, linkLost, readerBusy } from '@acr3901-internal/link/errors';
import type { GattConnection } from '@acr3901-internal/link/gatt';
import { guardExit } from '../exit.js';
import { characteristic } from './characteristic.js';
import { claim } from './claim.js';
import { CHARACTERISTIC, DEVICE, type Objects, SERVICE } from './objects.js';
import type { Session } from './session.js';

/** bluetoothd waits two seconds before it disconnects. */
const DISCONNECT_TIME = 5000;

/** Whether some program on this computer is listening to the reader's replies. */
export const isInUse = (objects: Objects, device: string): boolean =>
  objects.below(device, CHARACTERISTIC).some((path) => {
    const { UUID, Notifying } = objects.get(path) ?? {};
    return Notifying && UUID === GATT.characteristics.response.uuid;
  });

/** It also cancels an attempt that is pending. Never rejects. */
async function disconnect({ bus }: Session, device: string): Promise<void> {
  const done = bus.call(device, `${DEVICE}.Disconnect`);
  await wait(done, 'Disconnecting', { timeout: DISCONNECT_TIME }).catch(() => {});
}

/** Resolves when the next connection to the device has come and gone. */
async function nextDrop(objects: Objects, device: string): Promise<void> {
  let wasUp = false;
  await objects.until(() => {
    const isUp = objects.get(device)?.Connected === true;
    wasUp ||= isUp;
    return wasUp && !isUp;
  });
}

async function establish(
  session: Session,
  device: string,
  left: Deadline,
): Promise<{ dropped: Promise<void> }> {
  const { bus, objects } = session;
  const lost = session.lost.then((error) => Promise.reject(error));
  const step = (work: Promise<unknown>): Promise<unknown> =>
    wait(Promise.race([work, lost]), CONNECTING, left());
  // The reader may be anywhere in a dialogue with the program that left this connection behind.
  if (objects.get(device)?.Connected) await step(disconnect(session, device));
  // The end of an earlier connection may be announced late, and must not count as this one's.
  await step(objects.until(() => !objects.get(device)?.Connected));
  const dropped = nextDrop(objects, device);
  await step(bus.call(device, `${DEVICE}.Connect`));
  return { dropped };
}

/** A failure leaves no connection, made or pending. */
export async function connect(
  session: Session,
  device: string,
  left: Deadline,
): Promise<GattConnection> {
  const { bus, objects } = session;
  const unclaim = await claim(bus.id + device, left);
  if (objects.get(device)?.Connected && isInUse(objects, device)) {
    unclaim();
    throw readerBusy('a program on this computer');
  }
  // bluetoothd keeps a connection when the program that asked for it ends.
  const unguard = guardExit(() => void disconnect(session, device));
  const release = session.hold();
  const end = async (): Promise<void> => {
    await disconnect(session, device);
    unguard();
    unclaim();
    release();
  };
  const { dropped } = await establish(session, device, left).catch((cause) => {
    void end();
    throw linkError(CONNECTING, cause);
  });
  return {
    lost: Promise.race([session.lost, dropped]).then(linkLost),
    async services() {
      await objects.until(() => objects.get(device)?.ServicesResolved);
      return objects.below(device, SERVICE).map((service) => ({
        uuid: objects.get(service)?.UUID ?? '',
        characteristics: async () =>
          objects.below(service, CHARACTERISTIC).map((path) => characteristic(session, path)),
      }));
    },
    disconnect: end,
  };
}

import { Acr3901Error, GATT, type GattLink, hasCode } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { cleanName, plainId } from './advertisement.js';
import { atMost, type Deadline, startDeadline } from './deadline.js';
import { CHECK_PAIRING, CONNECTING, linkError, linkLost } from './errors.js';
import type { GattCharacteristic, GattConnection, GattDevice } from './gatt.js';
import { OperationQueue } from './operation-queue.js';

/** The default `timeout` of an endpoint's `connect`. */
export const CONNECT_TIMEOUT = 30_000;
/** Bluetooth's own limit for one request. It leaves time to answer a pairing prompt. */
export const REQUEST_TIME = 30_000;
/** Apple's systems report a write as done at once, and drop what overflows their queue. */
export const APPLE_WRITE_INTERVAL = 10;
/** Before the second and third attempts. Android's status 133 often passes after a pause. */
const RETRY_DELAYS = [300, 600];
/** With less time left, another attempt would only turn the failure into a time-out. */
const RETRY_TIME = 2000;
/** The reader has just been heard. If it does not answer again in this time, it has gone. */
const RECONNECT_TIME = 4000;
const DISCOVERING = "Reading the reader's services";

type Role = keyof typeof GATT.characteristics;
type Characteristics = Map<string, GattCharacteristic>;

/** Returns `ms`, if it can be the time between two packets. */
export function checkWriteInterval(ms: number): number {
  if (Number.isInteger(ms) && ms >= 0 && ms <= 1000) return ms;
  const message = 'The option writeInterval must be a whole number from 0 to 1000.';
  throw new Acr3901Error('INVALID_ARGUMENT', message);
}

/**
 * Connects and finds the characteristics. A failure leaves no connection.
 *
 * Radio noise often ends a connection in its first packets, which some stacks notice only during
 * discovery, so the two steps are repeated as one. Neither uses a key.
 */
export async function openGattLink(
  device: GattDevice,
  writeInterval: number,
  left: Deadline,
): Promise<GattLink> {
  let drop: Acr3901Error | undefined;
  for (let attempt = 0; ; attempt++) {
    checkSignal(CONNECTING, left().signal);
    let queue: OperationQueue | undefined;
    try {
      const connection = await (drop ? reconnect(device, left, drop) : device.connect(left));
      const name = cleanName(device.name) ?? cleanName(connection.name);
      queue = queueFor(connection);
      const characteristics = await wait(discover(connection, queue, name), DISCOVERING, left());
      return { id: device.id, name, ...operations(characteristics, queue, writeInterval) };
    } catch (error) {
      const disconnected = queue?.end();
      const isRadioFault = hasCode(error, 'DISCONNECTED') && error.reason === undefined;
      const delay = RETRY_DELAYS[attempt];
      if (!isRadioFault || !delay || left().timeout < RETRY_TIME) throw error;
      drop = error;
      await wait(Promise.all([disconnected, sleep(delay, left().signal)]), CONNECTING, left());
    }
  }
}

/** Some stacks wait for a reader that is off as long as they may. The drop is then the better error. */
function reconnect(
  device: GattDevice,
  left: Deadline,
  drop: Acr3901Error,
): Promise<GattConnection> {
  return device.connect(startDeadline(atMost(RECONNECT_TIME, left()))).catch((error) => {
    const { problem, remedy } = drop;
    if (!hasCode(error, 'TIMEOUT')) throw error;
    throw new Acr3901Error('DISCONNECTED', problem, { cause: drop, reason: 'gone', remedy });
  });
}

function queueFor(connection: GattConnection): OperationQueue {
  const queue = new OperationQueue(
    // To a link that is up, an adapter or a system service that has gone is a loss like any other.
    (what, cause) => (hasCode(cause, 'UNAVAILABLE') ? linkLost(cause) : linkError(what, cause)),
    () => connection.disconnect(),
  );
  void connection.lost.then((cause) => queue.end(cause));
  return queue;
}

/** In two steps: after a drop in noble's combined call, the next link's discovery hangs. */
async function discover(
  connection: GattConnection,
  queue: OperationQueue,
  name = 'The device',
): Promise<Characteristics> {
  const services = await queue.run(DISCOVERING, REQUEST_TIME, () => connection.services());
  // Every device has some service, so this is a discovery that broke off.
  if (services.length === 0) throw linkError(DISCOVERING, 'none was found');
  const uuids = services.map(({ uuid }) => plainId(uuid));
  if (!uuids.includes(plainId(GATT.services.command))) {
    throw new Acr3901Error(
      'UNSUPPORTED',
      `${name} is not an ACR3901U-S1: it lacks the service ${GATT.services.command}. ` +
        `It has: ${uuids.join(', ')}.`,
    );
  }
  const wanted = Object.values(GATT.services).map(plainId);
  const characteristics: Characteristics = new Map();
  for (const service of services.filter(({ uuid }) => wanted.includes(plainId(uuid)))) {
    const found = await queue.run(DISCOVERING, REQUEST_TIME, () => service.characteristics());
    for (const one of found) characteristics.set(plainId(one.uuid), one);
  }
  find(characteristics, 'response');
  return characteristics;
}

function find(characteristics: Characteristics, role: Role): GattCharacteristic {
  const found = characteristics.get(plainId(GATT.characteristics[role].uuid));
  if (found) return found;
  throw new Acr3901Error('UNSUPPORTED', `The device has no "${role}" characteristic.`, {
    remedy: 'Check that it is an ACR3901U-S1.',
  });
}

/** A plain object, which a wrapper can spread and a UI framework can put behind a proxy. */
function operations(
  characteristics: Characteristics,
  queue: OperationQueue,
  writeInterval: number,
): Omit<GattLink, 'id' | 'name'> {
  const command = find(characteristics, 'command');
  let nextWriteAt = 0;
  return {
    closed: queue.closed,
    close: () => queue.end(),

    async write(packet) {
      // Some stacks neither split a longer packet nor refuse it.
      if (packet.length > GATT.packetSize) {
        const message = `A packet holds at most ${GATT.packetSize} bytes, not ${packet.length}.`;
        throw new Acr3901Error('INVALID_ARGUMENT', message);
      }
      const copy = new Uint8Array(packet);
      await queue.run('Writing to the reader', REQUEST_TIME, async () => {
        const delay = nextWriteAt - performance.now();
        if (delay > 0) await sleep(Math.ceil(delay));
        queue.check();
        await command.write(copy);
        nextWriteAt = performance.now() + writeInterval;
      });
    },

    async read(from) {
      const source = find(characteristics, from);
      return queue.run(
        `Reading "${from}"`,
        REQUEST_TIME,
        async () => new Uint8Array(await source.read()),
      );
    },

    async subscribe(to, listener) {
      const source = find(characteristics, to);
      const what = `Subscribing to "${to}"`;
      const onValue = (value: Uint8Array): void => {
        if (!queue.ended) listener(new Uint8Array(value));
      };
      await queue.run(what, REQUEST_TIME, () =>
        source
          .subscribe(onValue)
          .catch((cause) => Promise.reject(linkError(what, cause, CHECK_PAIRING))),
      );
    },
  };
}

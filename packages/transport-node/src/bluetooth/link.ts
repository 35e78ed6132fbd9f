import { Acr3901Error, GATT, type GattLink } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { cleanName, plainId } from '@acr3901-internal/link/advertisement';
import type { Budget } from '@acr3901-internal/link/budget';
import { Lifetime } from '@acr3901-internal/link/lifetime';
import { CONNECTING, requestError, subscriptionError } from './errors.js';
import type { Candidate, Characteristic, Connection } from './stack.js';

/** Bluetooth's own limit for one request. It leaves time to answer a pairing prompt. */
const REQUEST_TIME = 30_000;
const DISCOVERING = "Reading the reader's services";

type Role = keyof typeof GATT.characteristics;

/** Connects and finds the characteristics. A failure leaves no connection. */
export async function openLink(
  reader: Candidate,
  writeInterval: number,
  left: Budget,
): Promise<GattLink> {
  checkSignal(CONNECTING, left().signal);
  const link = new BluetoothLink(reader, await reader.connect(left), writeInterval);
  try {
    await wait(link.discover(), DISCOVERING, left());
    return link;
  } catch (error) {
    void link.close();
    throw error;
  }
}

/** A connected reader. Many of a stack's calls never settle, so each is raced against the end. */
class BluetoothLink implements GattLink {
  readonly id: string;
  readonly name?: string;
  readonly closed: Promise<Error | undefined>;
  readonly #connection: Connection;
  readonly #writeInterval: number;
  readonly #life: Lifetime;
  readonly #characteristics = new Map<string, Characteristic>();
  #nextWriteAt = 0;

  constructor({ id, name }: Candidate, connection: Connection, writeInterval: number) {
    this.id = id;
    this.name = cleanName(name);
    this.#connection = connection;
    this.#writeInterval = writeInterval;
    this.#life = new Lifetime(requestError, () => connection.disconnect());
    this.closed = this.#life.closed;
    void connection.lost.then((cause) => this.#life.end(cause));
  }

  get [Symbol.toStringTag](): string {
    return 'BluetoothLink';
  }

  /** In two steps: after a drop in noble's combined call, the next link's discovery hangs. */
  async discover(): Promise<void> {
    const services = await this.#request(DISCOVERING, () => this.#connection.services());
    const uuids = services.map(({ uuid }) => plainId(uuid));
    if (!uuids.includes(plainId(GATT.services.command))) {
      throw new Acr3901Error(
        'UNSUPPORTED',
        `The device is not an ACR3901U-S1: it lacks the service ${GATT.services.command}. ` +
          `It has: ${uuids.join(', ') || 'none'}.`,
      );
    }
    const wanted = Object.values(GATT.services).map(plainId);
    for (const service of services.filter(({ uuid }) => wanted.includes(plainId(uuid)))) {
      const found = await this.#request(DISCOVERING, () => service.characteristics());
      for (const one of found) this.#characteristics.set(plainId(one.uuid), one);
    }
    this.#find('command');
    this.#find('response');
  }

  async write(packet: Uint8Array): Promise<void> {
    // noble neither splits a longer packet nor refuses it.
    if (packet.length > GATT.packetSize) {
      const message = `A packet holds at most ${GATT.packetSize} bytes, not ${packet.length}.`;
      throw new Acr3901Error('INVALID_ARGUMENT', message);
    }
    const command = this.#find('command');
    const copy = Buffer.from(packet);
    await this.#request('Writing to the reader', async () => {
      const pause = this.#nextWriteAt - performance.now();
      if (pause > 0) await new Promise((resolve) => setTimeout(resolve, Math.ceil(pause)));
      this.#life.check();
      this.#nextWriteAt = performance.now() + this.#writeInterval;
      await command.write(copy);
    });
  }

  async read(from: Parameters<GattLink['read']>[0]): Promise<Uint8Array> {
    const source = this.#find(from);
    return new Uint8Array(await this.#request(`Reading "${from}"`, () => source.read()));
  }

  async subscribe(...[to, listener]: Parameters<GattLink['subscribe']>): Promise<void> {
    const source = this.#find(to);
    const what = `Subscribing to "${to}"`;
    const onValue = (value: Buffer): void => {
      if (!this.#life.ended) listener(new Uint8Array(value));
    };
    await this.#request(what, () =>
      source.subscribe(onValue).catch((cause) => Promise.reject(subscriptionError(what, cause))),
    );
  }

  close(): Promise<void> {
    return this.#life.end();
  }

  #find(role: Role): Characteristic {
    const found = this.#characteristics.get(plainId(GATT.characteristics[role].uuid));
    if (found) return found;
    throw new Acr3901Error('UNSUPPORTED', `The device has no "${role}" characteristic.`, {
      remedy: 'Check that it is an ACR3901U-S1.',
    });
  }

  #request<T>(what: string, start: () => Promise<T>): Promise<T> {
    return this.#life.run(what, REQUEST_TIME, start);
  }
}

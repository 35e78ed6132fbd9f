import { Acr3901Error, GATT, type GattLink } from '@acr3901/types';
import { cleanName, plainId } from '@acr3901-internal/link/advertisement';
import { Lifetime } from '@acr3901-internal/link/lifetime';
import type { Adapter } from './adapter.js';
import { linkError } from './errors.js';
import type { Characteristic, Peripheral } from './noble.js';
import { disconnect } from './teardown.js';

/** Bluetooth's own limit for one request. It leaves time to answer a pairing prompt. */
const REQUEST_TIME = 30_000;

type Role = keyof typeof GATT.characteristics;

/** A connected peripheral. Many of noble's calls never settle, so each is raced against the end. */
export class NobleLink implements GattLink {
  readonly id: string;
  readonly name?: string;
  readonly closed: Promise<Error | undefined>;
  readonly #peripheral: Peripheral;
  readonly #life: Lifetime;
  readonly #characteristics = new Map<string, Characteristic>();

  constructor(adapter: Adapter, peripheral: Peripheral) {
    this.id = peripheral.id;
    this.name = cleanName(peripheral.advertisement.localName);
    this.#peripheral = peripheral;
    const onDrop = (reason: unknown): void => {
      const message = 'The Bluetooth link was lost. Check that the reader is on and in range.';
      void this.#life.end(new Acr3901Error('DISCONNECTED', message, { cause: reason }));
    };
    peripheral.on('disconnect', onDrop);
    const release = adapter.hold((cause) => {
      // @abandonware/noble goes on believing in connections that went with the adapter.
      peripheral.state = 'disconnected';
      void this.#life.end(new Acr3901Error('DISCONNECTED', cause.message, { cause }));
    });
    this.#life = new Lifetime(linkError, async () => {
      peripheral.off('disconnect', onDrop);
      for (const found of this.#characteristics.values()) found.removeAllListeners('data');
      await disconnect(peripheral);
      release();
    });
    this.closed = this.#life.closed;
  }

  /** In two steps: after a drop in noble's combined call, the next link's discovery hangs. */
  async discover(): Promise<void> {
    const what = "Reading the reader's services";
    const uuids = Object.values(GATT.services).map(plainId);
    const services = await this.#request(what, () => this.#peripheral.discoverServicesAsync([]));
    if (!services.some(({ uuid }) => plainId(uuid) === plainId(GATT.services.command))) {
      throw new Acr3901Error(
        'UNSUPPORTED',
        `The device is not an ACR3901U-S1: it lacks the service ${GATT.services.command}. ` +
          `It has: ${services.map(({ uuid }) => uuid).join(', ') || 'none'}.`,
      );
    }
    for (const service of services.filter(({ uuid }) => uuids.includes(plainId(uuid)))) {
      const found = await this.#request(what, () => service.discoverCharacteristicsAsync([]));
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
    const withoutResponse = command.properties.includes('writeWithoutResponse');
    const copy = Buffer.from(packet);
    await this.#request('Writing to the reader', () => command.writeAsync(copy, withoutResponse));
  }

  async read(from: Parameters<GattLink['read']>[0]): Promise<Uint8Array> {
    const source = this.#find(from);
    return new Uint8Array(await this.#request(`Reading "${from}"`, () => source.readAsync()));
  }

  async subscribe(...[to, listener]: Parameters<GattLink['subscribe']>): Promise<void> {
    const source = this.#find(to);
    await this.#request(`Subscribing to "${to}"`, () => {
      // The event also reports reads. Only the battery is ever read, and macOS can mark another
      // characteristic's notification as a read, so the flag is not trusted for those.
      source.on('data', (value: Buffer | null, isNotification: boolean) => {
        if (value && (isNotification || to !== 'battery')) listener(new Uint8Array(value));
      });
      return source.subscribeAsync();
    });
  }

  close(): Promise<void> {
    return this.#life.end();
  }

  #find(role: Role): Characteristic {
    const found = this.#characteristics.get(plainId(GATT.characteristics[role].uuid));
    if (found) return found;
    throw new Acr3901Error(
      'UNSUPPORTED',
      `The device has no "${role}" characteristic. Check that it is an ACR3901U-S1.`,
    );
  }

  #request<T>(what: string, start: () => Promise<T>): Promise<T> {
    return this.#life.run(what, REQUEST_TIME, start);
  }
}

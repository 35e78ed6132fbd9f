import { Acr3901Error } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { wait } from '@acr3901-internal/async/wait';
import { cleanName } from '@acr3901-internal/link/advertisement';
import type { Deadline } from '@acr3901-internal/link/deadline';
import {
  CHECK_PAIRING,
  CONNECTING,
  linkError,
  linkLost,
  readerBusy,
} from '@acr3901-internal/link/errors';
import type { GattCharacteristic, GattConnection, GattService } from '@acr3901-internal/link/gatt';
import { waitForAdvertisement } from './advertisement.js';

// Just after the page disconnects or cancels, Chromium hands back the connection that is still
// ending. Nothing says when it has ended, and a call caught by the end can wedge the page's Bluetooth.
const COOLDOWN_TIME = 1000;
/** How Chromium refuses a device that no scan has heard lately, without trying to reach it. */
const NOT_HEARD = /no longer in range/;

const cooldowns = new WeakMap<BluetoothDevice, Promise<void>>();
const inUse = new WeakSet<BluetoothDevice>();

const bytesOf = ({ buffer, byteOffset, byteLength }: DataView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Only a `NetworkError` is the radio's fault, and so worth another attempt. */
function connectError(cause: Error): Acr3901Error {
  if (cause instanceof Acr3901Error || cause.name === 'NetworkError') {
    return linkError(CONNECTING, cause, CHECK_PAIRING);
  }
  const problem = `${CONNECTING} failed (${cause.message}).`;
  return cause.name === 'NotFoundError'
    ? new Acr3901Error('UNSUPPORTED', problem, {
        cause,
        remedy: 'Check that it is an ACR3901U-S1.',
      })
    : new Acr3901Error('UNAVAILABLE', problem, { cause, remedy: CHECK_PAIRING });
}

const failConnect = (cause: Error): Promise<never> => Promise.reject(connectError(cause));

/** One connection. The browser voids its GATT objects when it ends, so each discovers afresh. */
export class WebConnection implements GattConnection {
  readonly lost: Promise<Acr3901Error>;
  readonly #device: BluetoothDevice;
  readonly #gatt: BluetoothRemoteGATTServer;
  /** Not `{ signal }`: Angular's zone.js 0.14.2 then takes the next link's listener for this one. */
  readonly #removals: (() => void)[] = [];
  #state: 'idle' | 'connecting' | 'ended' = 'idle';
  #onLost = (): void => {};

  private constructor(device: BluetoothDevice, gatt: BluetoothRemoteGATTServer) {
    this.#device = device;
    this.#gatt = gatt;
    this.lost = new Promise((resolve) => {
      this.#onLost = () => resolve(linkLost());
    });
  }

  /** A failure leaves no connection, made or pending. */
  static async open(
    device: BluetoothDevice,
    gatt: BluetoothRemoteGATTServer,
    left: Deadline,
  ): Promise<GattConnection> {
    if (inUse.has(device)) throw readerBusy('this page');
    inUse.add(device);
    const connection = new WebConnection(device, gatt);
    try {
      await wait(Promise.resolve(cooldowns.get(device)), CONNECTING, left());
      await connection.#connect(left).catch(async (cause: Error) => {
        if (!NOT_HEARD.test(cause.message) || !device.watchAdvertisements) throw cause;
        await waitForAdvertisement(device, left);
        await connection.#connect(left);
      });
      return connection;
    } catch (cause) {
      void connection.disconnect();
      throw connectError(cause as Error);
    }
  }

  get name(): string | undefined {
    return this.#device.name;
  }

  async services(): Promise<GattService[]> {
    const services = await this.#gatt.getPrimaryServices().catch((cause: Error) => {
      if (cause.name !== 'NotFoundError') return failConnect(cause);
      // A page sees only the services that it asked for, so another model seems to have none.
      const name = cleanName(this.name) ?? 'The device';
      throw new Acr3901Error('UNSUPPORTED', `${name} has none of the reader's services.`, {
        cause,
        remedy: 'Check that it is an ACR3901U-S1.',
      });
    });
    return services.map((service) => ({
      uuid: service.uuid,
      characteristics: async () =>
        (await service.getCharacteristics().catch(failConnect)).map((one) => this.#wrap(one)),
    }));
  }

  async disconnect(): Promise<void> {
    for (const remove of this.#removals) remove();
    if (this.#gatt.connected || this.#state === 'connecting') {
      cooldowns.set(this.#device, sleep(COOLDOWN_TIME));
    }
    this.#state = 'ended';
    inUse.delete(this.#device);
    // This also cancels a connection that is still being made.
    this.#gatt.disconnect();
  }

  #connect(left: Deadline): Promise<void> {
    this.#state = 'connecting';
    const connecting = this.#gatt.connect().then(() => {
      if (this.#state === 'connecting') {
        this.#state = 'idle';
        this.#listen(this.#device, 'gattserverdisconnected', this.#onLost);
      } else if (!inUse.has(this.#device)) {
        // Some platforms finish a connection that was cancelled.
        this.#gatt.disconnect();
      }
    });
    return wait(connecting, CONNECTING, left());
  }

  #wrap(own: BluetoothRemoteGATTCharacteristic): GattCharacteristic {
    let reading = false;
    const refused = (what: string, cause: Error): Error =>
      this.#gatt.connected
        ? new Acr3901Error('UNAVAILABLE', `The reader refused a ${what} (${cause.message}).`, {
            cause,
            reason: 'refused',
            remedy: CHECK_PAIRING,
          })
        : cause;
    return {
      uuid: own.uuid,
      write: (packet) => own.writeValueWithoutResponse(packet),
      async read() {
        reading = true;
        try {
          return bytesOf(await own.readValue());
        } catch (cause) {
          throw refused('read', cause as Error);
        } finally {
          reading = false;
        }
      },
      subscribe: (listener) => {
        const remove = this.#listen(own, 'characteristicvaluechanged', () => {
          // The browser reports a read as a change too.
          if (!reading && own.value) listener(bytesOf(own.value));
        });
        return own.startNotifications().catch((cause: Error) => {
          remove();
          throw refused('subscription', cause);
        });
      },
    };
  }

  #listen(target: EventTarget, event: string, listener: () => void): () => void {
    const remove = (): void => target.removeEventListener(event, listener);
    target.addEventListener(event, listener);
    this.#removals.push(remove);
    return remove;
  }
}

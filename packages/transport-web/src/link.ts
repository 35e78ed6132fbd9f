import { Acr3901Error, GATT, type GattLink } from '@acr3901/types';
import { explain, IN_RANGE } from './errors.js';
import type { Lease } from './lease.js';

type Name = keyof typeof GATT.characteristics;

const LONGEST_TIMER = 2 ** 31 - 1;

const copy = ({ buffer, byteOffset, byteLength }: DataView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength).slice();

/** Each link discovers afresh, because the browser voids its GATT objects at every disconnection. */
export class WebLink {
  readonly #closed: Promise<Error | undefined>;
  readonly #lease: Lease;
  readonly #timeout: number;
  readonly #found = new Map<Name, BluetoothRemoteGATTCharacteristic>();
  /** Not `{ signal }`: Angular's zone.js 0.14.2 then takes the next link's listener for this one. */
  readonly #removals: (() => void)[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #failure?: Acr3901Error;
  #failRunning?: (error: Acr3901Error) => void;
  #announce!: (cause?: Error) => void;
  #reading?: Name;

  constructor(lease: Lease, timeout: number) {
    this.#lease = lease;
    this.#timeout = timeout;
    this.#closed = new Promise((resolve) => {
      this.#announce = resolve;
    });
  }

  /** Connects, and gives the contract alone, as a plain object that a wrapper can spread. */
  async open(timeout: number): Promise<GattLink> {
    const work = async (): Promise<void> => {
      await this.#lease.connect();
      this.#check();
      this.#listen(this.#lease.device, 'gattserverdisconnected', () =>
        this.end(new Acr3901Error('DISCONNECTED', 'The link was lost.', { remedy: IN_RANGE })),
      );
      await this.#find('command');
    };
    await this.#run('connect', work, { vital: true, timeout });
    return {
      id: this.#lease.device.id,
      name: this.#lease.device.name ?? undefined,
      closed: this.#closed,
      write: (packet) => this.#write(packet),
      read: (from) => this.#read(from),
      subscribe: (to, listener) => this.#subscribe(to, listener),
      close: async () => this.end(),
    };
  }

  async #write(packet: Uint8Array): Promise<void> {
    if (packet.length > GATT.packetSize) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'A packet has 20 bytes at most.');
    }
    const bytes = new Uint8Array(packet);
    const work = async (): Promise<void> =>
      (await this.#find('command')).writeValueWithoutResponse(bytes);
    // After a lost packet the reader would take the next command for the rest of this one.
    return this.#run('write', work, { vital: true });
  }

  #read(from: Name): Promise<Uint8Array> {
    return this.#run(`read the ${from}`, async () => {
      const characteristic = await this.#find(from);
      this.#reading = from;
      try {
        return copy(await characteristic.readValue());
      } finally {
        this.#reading = undefined;
      }
    });
  }

  #subscribe(to: Name, listener: (value: Uint8Array) => void): Promise<void> {
    return this.#run(`subscribe to the ${to}`, async () => {
      const characteristic = await this.#find(to);
      const remove = this.#listen(characteristic, 'characteristicvaluechanged', () => {
        // The browser reports a read as a change too.
        if (this.#reading !== to && characteristic.value) listener(copy(characteristic.value));
      });
      await characteristic.startNotifications().catch((cause: Error) => {
        remove();
        throw cause;
      });
    });
  }

  end(cause?: Acr3901Error): void {
    if (this.#failure) return;
    this.#failure = cause ?? new Acr3901Error('DISCONNECTED', 'The link is closed.');
    for (const remove of this.#removals) remove();
    this.#failRunning?.(this.#failure);
    this.#lease.end();
    this.#announce(cause);
  }

  #check(): void {
    if (this.#failure) throw this.#failure;
  }

  #listen(target: EventTarget, event: string, listener: () => void): () => void {
    const remove = (): void => target.removeEventListener(event, listener);
    target.addEventListener(event, listener);
    this.#removals.push(remove);
    return remove;
  }

  /**
   * One at a time: Android refuses a GATT operation while another is under way. One that overruns
   * ends the link, and so does a `vital` one that fails.
   */
  #run<T>(
    action: string,
    work: () => Promise<T>,
    { vital = false, timeout = this.#timeout }: { vital?: boolean; timeout?: number } = {},
  ): Promise<T> {
    const overrun = (): void =>
      this.end(new Acr3901Error('TIMEOUT', `Could not ${action} in time.`, { remedy: IN_RANGE }));
    const result = this.#queue.then(async () => {
      this.#check();
      const timer = setTimeout(overrun, Math.min(timeout, LONGEST_TIMER));
      try {
        return await new Promise<T>((resolve, reject) => {
          this.#failRunning = reject;
          work().then(resolve, reject);
        });
      } catch (cause) {
        const error = explain(action, cause as Error, this.#lease.device);
        if (vital) this.end(error);
        throw error;
      } finally {
        clearTimeout(timer);
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  async #find(name: Name): Promise<BluetoothRemoteGATTCharacteristic> {
    let characteristic = this.#found.get(name);
    if (!characteristic) {
      const { service, uuid } = GATT.characteristics[name];
      const parent = await this.#lease.gatt.getPrimaryService(GATT.services[service]);
      characteristic = await parent.getCharacteristic(uuid);
      this.#found.set(name, characteristic);
    }
    // An operation that outlived its link must not act on the next one.
    this.#check();
    return characteristic;
  }
}

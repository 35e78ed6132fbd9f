import { once } from 'node:events';
import { Socket } from 'node:net';
import { Acr3901Error } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { atMost, type Deadline } from '@acr3901-internal/link/deadline';
import { type Call, type Client, createClient, type Message, SIGNAL } from './dbus.js';
import { noBus, noDaemon, replyError } from './errors.js';

const BLUEZ = 'org.bluez';
const DBUS = 'org.freedesktop.DBus';
/** D-Bus's customary limit for a reply. */
export const REPLY_TIME = 25_000;

/** The path of the system bus's socket. */
function busPath(): string {
  const address =
    process.env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/var/run/dbus/system_bus_socket';
  const [, kind, name] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  if (!name) throw new Error(`DBUS_SYSTEM_BUS_ADDRESS names no Unix socket: ${address}`);
  return (kind === 'abstract' ? '\0' : '') + decodeURIComponent(name);
}

/** A connection to bluetoothd. When it ends, bluetoothd ends its scans and subscriptions. */
export class Bus {
  /** Resolves if the bus or bluetoothd goes. Every call has failed by then. */
  readonly lost: Promise<Acr3901Error>;
  readonly #socket = new Socket();
  readonly #pending = new Set<(error: Error) => void>();
  #client: Client | undefined;
  #daemon: unknown;
  #error: Acr3901Error | undefined;
  #announce: (error: Acr3901Error) => void = () => {};
  #onSignal: (signal: Message) => void = () => {};

  private constructor() {
    this.lost = new Promise((resolve) => {
      this.#announce = resolve;
    });
    this.#socket.on('error', (cause) => this.#fail(noBus(cause)));
    this.#socket.on('close', () => this.#fail(noBus()));
  }

  /** `UNAVAILABLE` unless bluetoothd is running. It is not started on demand. */
  static async open(left: Deadline): Promise<Bus> {
    const bus = new Bus();
    try {
      await wait(bus.#connect(), 'Reaching bluetoothd', atMost(REPLY_TIME, left()));
      return bus;
    } catch (error) {
      bus.close();
      throw error instanceof Acr3901Error ? error : noBus(error);
    }
  }

  /** The same for every program on this bus, whichever path it took there. */
  get id(): string {
    return this.#client?.connection.guid ?? '';
  }

  /** Calls a method of bluetoothd, such as `org.bluez.Device1.Connect`. */
  call(path: string, method: string, signature?: string, ...body: unknown[]): Promise<unknown> {
    const dot = method.lastIndexOf('.');
    const [name, member] = [method.slice(0, dot), method.slice(dot + 1)];
    return this.#send({ destination: BLUEZ, path, interface: name, member, signature, body });
  }

  /** Passes on every signal of bluetoothd, from when it resolves. */
  async listen(onSignal: (signal: Message) => void): Promise<void> {
    this.#onSignal = onSignal;
    await Promise.all([
      this.#askBus('AddMatch', `type='signal',sender='${BLUEZ}'`),
      this.#askBus('AddMatch', `type='signal',sender='${DBUS}',arg0='${BLUEZ}'`),
    ]);
  }

  close(): void {
    this.#socket.destroy();
  }

  async #connect(): Promise<void> {
    await once(this.#socket.connect(busPath()), 'connect');
    this.#client = await createClient(this.#socket);
    this.#client.connection
      .on('error', (cause) => this.#fail(noBus(cause)))
      .on('message', (message) => this.#receive(message));
    this.#daemon = await this.#askBus('GetNameOwner', BLUEZ);
  }

  /** Any program on the bus may send us a signal, so the sender is checked. */
  #receive(message: Message): void {
    const { type, sender, member } = message;
    if (type !== SIGNAL) return;
    if (sender === this.#daemon) this.#onSignal(message);
    else if (sender === DBUS && member === 'NameOwnerChanged') this.#fail(noDaemon());
  }

  #askBus(member: string, argument: string): Promise<unknown> {
    const target = { destination: DBUS, path: '/org/freedesktop/DBus', interface: DBUS };
    return this.#send({ ...target, member, signature: 's', body: [argument] });
  }

  #send(call: Call): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#error) throw this.#error;
      this.#pending.add(reject);
      this.#client?.invoke(call, (error, result) => {
        this.#pending.delete(reject);
        if (error) reject(replyError(error));
        else resolve(result);
      });
    });
  }

  #fail(error: Acr3901Error): void {
    this.#error ??= error;
    this.#announce(this.#error);
    for (const reject of this.#pending) reject(this.#error);
    this.#pending.clear();
    this.close();
  }
}

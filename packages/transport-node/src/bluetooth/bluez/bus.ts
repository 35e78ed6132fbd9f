import { once } from 'node:events';
import { Socket } from 'node:net';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { atMost, type Deadline } from '@acr3901-internal/link/deadline';
import {
  authenticate,
  type Call,
  type Codec,
  ERROR,
  loadCodec,
  METHOD_RETURN,
  type Message,
  SIGNAL,
} from './dbus.js';
import { busRefused, noBus, noDaemon, replyError } from './errors.js';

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
  /** The same for every program on this bus, whichever path it took there. */
  id = '';
  readonly #socket = new Socket();
  /** By serial number, the calls that await a reply. */
  readonly #pending = new Map<
    number | undefined,
    { resolve(value: unknown): void; reject(error: Error): void }
  >();
  #serial = 0;
  #codec!: Codec;
  #daemon: unknown;
  #error: Acr3901Error | undefined;
  #resolveLost: (error: Acr3901Error) => void = () => {};
  #onSignal: (signal: Message) => void = () => {};

  private constructor() {
    this.lost = new Promise((resolve) => {
      this.#resolveLost = resolve;
    });
    this.#socket.on('error', (cause) => this.#fail(noBus(cause)));
    this.#socket.on('close', () => this.#fail(noBus()));
  }

  /** `UNAVAILABLE` unless bluetoothd is running. It is not started on demand. */
  static async open(left: Deadline): Promise<Bus> {
    const bus = new Bus();
    const lost = bus.lost.then((error) => Promise.reject(error));
    try {
      await wait(
        Promise.race([bus.#connect(), lost]),
        'Reaching bluetoothd',
        atMost(REPLY_TIME, left()),
      );
      return bus;
    } catch (error) {
      bus.close();
      throw error instanceof Acr3901Error ? error : noBus(error);
    }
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
    this.#codec = await loadCodec();
    this.id = await authenticate(this.#socket);
    this.#codec.unmarshalMessages(this.#socket, (message) => this.#receive(message), {});
    await this.#askBus('Hello').catch((error) => {
      throw hasCode(error, 'UNAVAILABLE') && error.reason === 'no-permission'
        ? busRefused(error.cause)
        : error;
    });
    this.#daemon = await this.#askBus('GetNameOwner', BLUEZ);
  }

  #receive(message: Message): void {
    const { type, sender, member, replySerial, errorName = '', body = [] } = message;
    if (type === METHOD_RETURN || type === ERROR) {
      const call = this.#pending.get(replySerial);
      this.#pending.delete(replySerial);
      if (type === ERROR) call?.reject(replyError(errorName, `${body[0] ?? ''}`));
      else call?.resolve(body[0]);
    }
    if (type !== SIGNAL) return;
    // Any program on the bus may send us a signal, so the sender is checked.
    if (sender === this.#daemon) this.#onSignal(message);
    else if (sender === DBUS && member === 'NameOwnerChanged') this.#fail(noDaemon());
  }

  #askBus(member: string, ...body: string[]): Promise<unknown> {
    const target = { destination: DBUS, path: '/org/freedesktop/DBus', interface: DBUS };
    return this.#send({ ...target, member, signature: 's'.repeat(body.length), body });
  }

  #send(call: Call): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#error) throw this.#error;
      const serial = ++this.#serial;
      this.#socket.write(this.#codec.marshall({ ...call, serial }));
      this.#pending.set(serial, { resolve, reject });
    });
  }

  #fail(error: Acr3901Error): void {
    this.#error ??= error;
    this.#resolveLost(this.#error);
    for (const { reject } of this.#pending.values()) reject(this.#error);
    this.#pending.clear();
    this.close();
  }
}

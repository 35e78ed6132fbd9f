import { concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ErrorCode, GATT, type GattLink } from '@acr3901/types';
import { startTimer } from '@acr3901-internal/async/timers';
import type { Peer } from './peer.js';
import {
  decodeFailure,
  decodeIdentity,
  MAX_PAYLOAD,
  type Message,
  type Subject,
  violation,
} from './wire.js';

type Request = 'connect' | 'read' | 'subscribe';
type Listener = (value: Uint8Array) => void;

interface Pending {
  answer: Promise<Uint8Array>;
  resolve(payload: Uint8Array): void;
  reject(error: Acr3901Error): void;
}

const MAX_BATCH = Math.floor(MAX_PAYLOAD / GATT.packetSize);

/** Only the code of a failure crosses the socket. */
const ADVICE: Partial<Record<ErrorCode, string>> = {
  NOT_FOUND:
    "Check that the reader's switch is on Bluetooth, that it is awake and in range, and that no " +
    'other computer or phone is connected to it.',
  UNSUPPORTED: 'Check that the device beside it is an ACR3901U-S1.',
};

/** The server's end of one link. */
export class RemoteLink implements GattLink {
  id = '';
  name: string | undefined;
  readonly closed: Promise<Error | undefined>;
  readonly #peer: Peer;
  readonly #number: number;
  readonly #timeout: number;
  readonly #pending = new Map<string, Pending>();
  readonly #listeners = new Map<Subject, Listener[]>();
  #batch: Uint8Array[] = [];
  #flushTimer: ReturnType<typeof setTimeout> | undefined;
  #failure: Acr3901Error | undefined;
  #settle!: (cause?: Error) => void;

  constructor(peer: Peer, number: number, timeout: number) {
    this.#peer = peer;
    this.#number = number;
    this.#timeout = timeout;
    this.closed = new Promise((resolve) => {
      this.#settle = resolve;
    });
  }

  get [Symbol.toStringTag](): string {
    return 'GattLink';
  }

  get ended(): boolean {
    return this.#failure !== undefined;
  }

  async open(timeout: number): Promise<void> {
    Object.assign(this, decodeIdentity(await this.#ask('connect', 'link', timeout)));
  }

  /** A command's packets share one message: fourteen would overflow TCP's first window. */
  async write(packet: Uint8Array): Promise<void> {
    if (this.#failure) throw this.#failure;
    if (packet.length < 1 || packet.length > GATT.packetSize) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'A packet holds 1 to 20 bytes.');
    }
    this.#batch.push(new Uint8Array(packet));
    // The forwarder cuts at every 20 bytes, so only the last packet of a batch may be short.
    if (packet.length < GATT.packetSize || this.#batch.length === MAX_BATCH) this.#flush();
    else this.#flushTimer ??= setTimeout(() => this.#flush());
  }

  async read(from: Parameters<GattLink['read']>[0]): Promise<Uint8Array> {
    return (await this.#ask('read', from)).slice();
  }

  async subscribe(to: Parameters<GattLink['subscribe']>[0], listener: Listener): Promise<void> {
    const listeners = this.#listeners.get(to) ?? [];
    this.#listeners.set(to, listeners);
    listeners.push(listener);
    await this.#ask('subscribe', to).catch((error: unknown) => {
      listeners.splice(listeners.indexOf(listener), 1);
      throw error;
    });
  }

  async close(): Promise<void> {
    this.end();
  }

  /** Packets still held are dropped: a command that was given up must not go out late. */
  end(cause?: Acr3901Error): void {
    if (this.#failure) return;
    this.#failure =
      cause ?? new Acr3901Error('DISCONNECTED', 'The relayed link is closed. Connect again.');
    clearTimeout(this.#flushTimer);
    for (const { reject } of this.#pending.values()) reject(this.#failure);
    this.#pending.clear();
    this.#listeners.clear();
    this.#settle(cause);
    this.#peer.send({ type: 'close', link: this.#number });
  }

  receive({ type, subject, payload }: Message): void {
    const failure = (what: string): Acr3901Error => {
      const code = decodeFailure(payload);
      const advice = ADVICE[code] ?? 'Check the reader beside it.';
      return new Acr3901Error(code, `The forwarder ${what}. ${advice}`);
    };
    if (type === 'notification') {
      const listeners = this.#listeners.get(subject);
      if (!listeners) throw violation('a notification that nobody subscribed to');
      for (const listener of listeners) listener(payload.slice());
    } else if (type === 'connected') {
      // Checked here, so that a malformed one closes the socket.
      decodeIdentity(payload);
      this.#take('connect', subject).resolve(payload);
    } else if (type === 'value') this.#take('read', subject).resolve(payload);
    else if (type === 'subscribed') this.#take('subscribe', subject).resolve(payload);
    else if (type === 'readFailed') {
      this.#take('read', subject).reject(failure(`could not read the ${subject}`));
    } else if (type === 'subscribeFailed') {
      this.#take('subscribe', subject).reject(failure(`could not subscribe to the ${subject}`));
    } else this.end(failure(this.id ? 'lost its link' : 'could not connect'));
  }

  #flush(): void {
    clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    if (this.#batch.length === 0) return;
    const payload = concatBytes(...this.#batch);
    this.#batch = [];
    this.#peer.send({ type: 'write', link: this.#number, payload });
  }

  /** Equal requests that overlap share an answer, which bounds them and spares a request number. */
  #ask(type: Request, subject: Subject, timeout: number = this.#timeout): Promise<Uint8Array> {
    if (this.#failure) return Promise.reject(this.#failure);
    const key = `${type} ${subject}`;
    const shared = this.#pending.get(key);
    if (shared) return shared.answer;
    const timer = startTimer(timeout, () => {
      const message = `The forwarder did not answer "${type}" in ${timeout} ms. Check the reader beside it.`;
      this.end(new Acr3901Error('TIMEOUT', message));
    });
    let settlers!: Omit<Pending, 'answer'>;
    const answer = new Promise<Uint8Array>((resolve, reject) => {
      settlers = { resolve, reject };
    }).finally(() => clearTimeout(timer));
    this.#pending.set(key, { answer, ...settlers });
    this.#flush();
    this.#peer.send({ type, link: this.#number, subject });
    return answer;
  }

  #take(type: Request, subject: Subject): Pending {
    const key = `${type} ${subject}`;
    const pending = this.#pending.get(key);
    if (!pending) throw violation(`an answer to no "${type}"`);
    this.#pending.delete(key);
    return pending;
  }
}

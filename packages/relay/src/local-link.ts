import { fragment } from '@acr3901/codec';
import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import type { AttemptGuard } from './attempt-guard.js';
import {
  encodeFailure,
  encodeIdentity,
  MAX_PAYLOAD,
  type Message,
  type Outgoing,
  type Subject,
  violation,
} from './wire.js';

/** The longest command takes 14 packets, and the reader takes one command at a time. */
const MAX_WAITING_PACKETS = 256;

/**
 * `connected`: the server has a link to the reader. `lost`: a link failed or could not be made.
 * `released`: the server gave its link up. Later releases may add types.
 */
export type ForwardEvent =
  | { type: 'connected'; id: string; name?: string }
  | { type: 'lost'; error: Error }
  | { type: 'released' };

export interface LocalLinkContext {
  endpoint: Endpoint<GattLink>;
  guard: AttemptGuard;
  timeout: number;
  send(message: Outgoing): void;
  report(event: ForwardEvent): void;
}

const asError = (cause: unknown): Error =>
  cause instanceof Acr3901Error
    ? cause
    : new Acr3901Error('DISCONNECTED', 'The link to the reader failed. Check the reader.', {
        cause,
      });

/** The forwarder's end of one link: it does to the reader what the server asks. */
export class LocalLink {
  /** Resolves once the reader is free for the next link. */
  readonly released: Promise<void>;
  readonly #context: LocalLinkContext;
  readonly #number: number;
  readonly #life = new AbortController();
  readonly #busy = new Set<string>();
  readonly #subscribed = new Set<Subject>();
  #link: GattLink | undefined;
  readonly #writes = new Mutex();
  #waitingPackets = 0;

  constructor(context: LocalLinkContext, number: number, previous: Promise<void> | undefined) {
    this.#context = context;
    this.#number = number;
    this.released = this.#run(previous).catch((error: unknown) => this.#fail(error));
  }

  get ended(): boolean {
    return this.#life.signal.aborted;
  }

  end(): void {
    this.#life.abort();
  }

  receive({ type, subject, payload }: Message): void {
    const link = this.#link;
    if (type === 'close') this.end();
    else if (!link) throw violation(`a "${type}" message before the link was up`);
    else if (type === 'write') this.#write(link, payload);
    else {
      const key = `${type} ${subject}`;
      if (this.#busy.has(key)) throw violation(`a second "${type}" before the first was answered`);
      this.#busy.add(key);
      const work = type === 'read' ? this.#read(link, subject) : this.#subscribe(link, subject);
      const failed = type === 'read' ? 'readFailed' : 'subscribeFailed';
      work
        .catch((error: unknown) => ({ type: failed, payload: encodeFailure(error) }) as const)
        .then((answer) => {
          this.#busy.delete(key);
          this.#send({ ...answer, subject });
        });
    }
  }

  async #run(previous: Promise<void> | undefined): Promise<void> {
    const { endpoint, guard, timeout, report } = this.#context;
    const { signal } = this.#life;
    const ended = new Promise((resolve) => signal.addEventListener('abort', resolve));
    await previous;
    if (this.ended) return;
    const link = await endpoint.connect({ signal, timeout });
    try {
      if (this.ended) return;
      this.#link = link;
      guard.newLink();
      this.#send({ type: 'connected', payload: encodeIdentity(link) });
      report({ type: 'connected', id: link.id, name: link.name });
      link.closed.then((cause) => this.#fail(cause));
      await ended;
    } finally {
      await link.close();
    }
  }

  #fail(cause: unknown): void {
    if (this.ended) return;
    this.#send({ type: 'closed', payload: encodeFailure(cause) });
    this.end();
    this.#context.report({ type: 'lost', error: asError(cause) });
  }

  #send(message: Omit<Outgoing, 'link'>): void {
    if (!this.ended) this.#context.send({ ...message, link: this.#number });
  }

  #write(link: GattLink, bytes: Uint8Array): void {
    const packets = fragment(bytes);
    this.#waitingPackets += packets.length;
    if (this.#waitingPackets > MAX_WAITING_PACKETS) {
      throw violation('more packets than the reader can take');
    }
    this.#context.guard.checkCommand(bytes);
    this.#writes
      .run(async () => {
        for (const packet of packets) {
          if (this.ended) return;
          await link.write(packet);
          this.#waitingPackets--;
        }
      })
      .catch((error: unknown) => this.#fail(error));
  }

  async #read(link: GattLink, subject: Subject): Promise<Omit<Outgoing, 'link'>> {
    const value = await link.read(subject as Parameters<GattLink['read']>[0]);
    return { type: 'value', payload: value.subarray(0, MAX_PAYLOAD) };
  }

  async #subscribe(link: GattLink, subject: Subject): Promise<Omit<Outgoing, 'link'>> {
    if (!this.#subscribed.has(subject)) {
      await link.subscribe(subject as Parameters<GattLink['subscribe']>[0], (value) => {
        if (this.ended) return;
        if (subject === 'response') this.#context.guard.noteResponse(value);
        if (value.length <= MAX_PAYLOAD)
          this.#send({ type: 'notification', subject, payload: value });
        else this.#fail(new Acr3901Error('PROTOCOL', 'The reader sent an oversized notification.'));
      });
      this.#subscribed.add(subject);
    }
    return { type: 'subscribed' };
  }
}

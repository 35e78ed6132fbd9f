import { checkInteger } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { MAX_DELAY } from '@acr3901-internal/async/timers';
import type { RelaySocket } from './socket.js';
import { printable } from './text.js';
import {
  decodeMessage,
  encodeMessage,
  type Message,
  type Outgoing,
  type Side,
  violation,
} from './wire.js';

const CONNECTING = 0;
const OPEN = 1;
const NORMAL = 1000;
const NO_STATUS = 1005;
// A page may send only 1000 and the codes from 3000.
const CLOSE_CODES: Record<string, number> = { PROTOCOL: 4000, UNSUPPORTED: 4001, TIMEOUT: 4002 };
const OTHER_FAILURE = 4003;
const MAX_REASON = 123;
const MAX_UNSENT_BYTES = 64 * 1024;
/** Messages in a row with nothing sent in return. The longest reply takes 14. */
const MAX_BURST = 1024;

export interface PeerHandlers {
  /** Whatever this throws closes the socket. */
  receive(message: Message): void;
  ended(cause: Acr3901Error | undefined): void;
}

export const checkTimeout = (timeout: number = 30_000): number =>
  checkInteger('The time-out', timeout, 1, MAX_DELAY);

/** The other end of a socket, held to the wire format and its bounds. */
export class Peer {
  readonly #socket: RelaySocket;
  readonly #side: Side;
  readonly #handlers: PeerHandlers;
  readonly #watch: ReturnType<typeof setInterval>;
  #untilOpen: Uint8Array[] | undefined;
  #silentTicks = 0;
  #burst = 0;
  #ended = false;

  constructor(socket: RelaySocket, side: Side, timeout: number, handlers: PeerHandlers) {
    if (typeof socket?.addEventListener !== 'function') {
      throw new Acr3901Error('INVALID_ARGUMENT', 'Expected a WebSocket as the first argument.');
    }
    this.#socket = socket;
    this.#side = side;
    this.#handlers = handlers;
    this.#untilOpen = socket.readyState === CONNECTING ? [] : undefined;
    this.#watch = setInterval(() => this.#tick(), timeout / 2);
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('open', () => {
      const held = this.#untilOpen ?? [];
      this.#untilOpen = undefined;
      this.#silentTicks = 0;
      for (const bytes of held) this.#transmit(bytes);
    });
    socket.addEventListener('message', ({ data }) => this.#receive(data));
    // Never removed: `ws` throws an error that has no listener, which would end the process.
    socket.addEventListener('error', (event) =>
      this.close(this.#lost('message' in event ? String(event.message) : '')),
    );
    socket.addEventListener('close', ({ code, reason }) => {
      const normal = code === NORMAL || code === NO_STATUS;
      this.close(normal ? undefined : this.#lost(reason || `close code ${code}`));
    });
    if (socket.readyState > OPEN) queueMicrotask(() => this.close(this.#lost('already closed')));
  }

  send(message: Outgoing): void {
    if (message.type !== 'pong') this.#burst = 0;
    const bytes = encodeMessage(message);
    if (this.#untilOpen) this.#untilOpen.push(bytes);
    else this.#transmit(bytes);
  }

  close(cause?: Acr3901Error): void {
    if (this.#ended) return;
    this.#ended = true;
    clearInterval(this.#watch);
    if (this.#socket.readyState <= OPEN) {
      const reason = cause?.message.replace(/[^ -~]/g, '?').slice(0, MAX_REASON);
      this.#socket.close(cause ? (CLOSE_CODES[cause.code] ?? OTHER_FAILURE) : NORMAL, reason);
    }
    this.#handlers.ended(cause);
  }

  #transmit(bytes: Uint8Array): void {
    if (this.#ended || this.#socket.readyState !== OPEN) return;
    if ((this.#socket.bufferedAmount ?? 0) <= MAX_UNSENT_BYTES) this.#socket.send(bytes);
    else this.close(new Acr3901Error('PROTOCOL', `The ${this.#side} stopped taking messages.`));
  }

  #receive(data: unknown): void {
    if (this.#ended) return;
    try {
      const message = decodeMessage(data, this.#side);
      this.#silentTicks = 0;
      if (++this.#burst > MAX_BURST) throw violation('a flood of messages');
      if (message.type === 'ping') this.send({ type: 'pong', link: 0 });
      else if (message.type !== 'pong') this.#handlers.receive(message);
    } catch (cause) {
      this.close(
        cause instanceof Acr3901Error
          ? cause
          : new Acr3901Error('PROTOCOL', 'A relayed message could not be handled.', { cause }),
      );
    }
  }

  /** Either side asks, and a pong needs no timer, so a throttled background tab stays connected. */
  #tick(): void {
    this.#burst = 0;
    this.#silentTicks++;
    if (this.#silentTicks > (this.#untilOpen ? 1 : 2)) {
      this.close(
        new Acr3901Error('TIMEOUT', `The ${this.#side} does not answer. Check the network.`),
      );
    } else if (this.#silentTicks === 2) this.send({ type: 'ping', link: 0 });
  }

  #lost(detail: string): Acr3901Error {
    const why = detail && ` (${printable(detail)})`;
    return this.#untilOpen
      ? new Acr3901Error(
          'UNAVAILABLE',
          `Could not connect to the ${this.#side}${why}. Check that it runs, and that it accepts this token and origin.`,
        )
      : new Acr3901Error('DISCONNECTED', `The connection to the ${this.#side} ended${why}.`);
  }
}

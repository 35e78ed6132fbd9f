import type { Socket } from 'node:net';
import { concatBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { QuickAck } from './quick-ack.js';

const LONGEST_MESSAGE = 0xffff;
const CONTROLS = { 0: 'off', 1: 'on', 2: 'reset', 4: 'atr' } as const;

/** Only `atr` and an APDU are answered. */
export type Request = (typeof CONTROLS)[keyof typeof CONTROLS] | Uint8Array;

/** The card's end of a vpcd connection. A message is a 2-byte big-endian length and a body. */
export class VpcdLink {
  readonly #socket: Socket;
  readonly #received: number[] = [];
  #ended = false;
  #wake?: () => void;

  constructor(socket: Socket, quickAck?: QuickAck) {
    this.#socket = socket;
    socket.setNoDelay(true);
    // `close` follows every error.
    socket.on('error', () => {});
    socket.on('close', () => this.#end());
    socket.on('data', (chunk: Uint8Array) => {
      for (const byte of chunk) this.#received.push(byte);
      quickAck?.(socket);
      // vpcd waits for each answer, so only something else would send this much.
      if (this.#received.length > 2 * LONGEST_MESSAGE) this.hangUp();
      this.#wake?.();
    });
  }

  /** The next request, or undefined once either side has hung up. */
  async next(): Promise<Request | undefined> {
    while (!this.#ended) {
      const bytes = this.#received;
      const end = bytes.length < 2 ? 2 : 2 + 256 * bytes[0] + bytes[1];
      if (bytes.length >= end) {
        const body = new Uint8Array(bytes.splice(0, end)).subarray(2);
        return (body.length === 1 && CONTROLS[body[0] as keyof typeof CONTROLS]) || body;
      }
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return undefined;
  }

  answer(body: Uint8Array): void {
    if (body.length > LONGEST_MESSAGE) {
      throw new Acr3901Error(
        'UNSUPPORTED',
        `vpcd carries at most ${LONGEST_MESSAGE} bytes, and the card sent ${body.length}. Ask for less.`,
      );
    }
    if (!this.#ended) this.#socket.write(concatBytes([body.length >> 8, body.length], body));
  }

  /**
   * Takes the card away. vpcd reports an APDU that meets a close, or a bare reset, as a success
   * with no bytes. Only a reset in the middle of an answer reaches the program as an error.
   */
  hangUp(): void {
    if (this.#ended) return;
    this.#end();
    const socket = this.#socket;
    // Node writes a few bytes at once, unless vpcd has stopped reading.
    if (socket.writable) socket.write(Uint8Array.of(0, 2));
    if (socket.writable) socket.resetAndDestroy();
    else socket.destroy();
  }

  #end(): void {
    this.#ended = true;
    this.#wake?.();
  }
}

import { equalBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { decodeT1Block, encodeT1Block, hasValidEpilogue, type T1Block } from './t1-block.js';

export interface T1Send {
  block: Uint8Array;
  /** Set when the card has asked for this many block waiting times. */
  wtx?: number;
}

/** Yields each block to send. Resume it with the card's block, or undefined if none came intact. */
export type T1Steps<Result> = Generator<T1Send, Result, Uint8Array | undefined>;

const TRIES = 3;
const DEFAULT_IFSD = 32;
const MAX_RESPONSE = 65538;
/** Bounds a card that asks for ever. Time extensions meet the reader's time limit long before. */
const MAX_CARD_REQUESTS = 10_000;

/** The host's side of T=1 for one power cycle of a card, with no I/O and no timers. */
export class T1Host {
  readonly #crc: boolean;
  readonly #initialIfsc: number;
  #ifsc: number;
  #ifsd: number;
  #ns = 0;
  #nr = 0;
  #hasReceivedBlock = false;
  #inStep = true;

  /** Give `ifsd` only if the card has already been told it. */
  constructor(settings: { ifsc: number; crc: boolean; ifsd?: number }) {
    const { ifsc, crc, ifsd = DEFAULT_IFSD } = settings;
    this.#ifsd = ifsd;
    this.#initialIfsc = this.#ifsc = ifsc;
    this.#crc = crc;
  }

  /** Keeps Vue from wrapping it in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return 'T1Host';
  }

  /** False once recovery has failed or an exchange was left unfinished: reset the card. */
  get inStep(): boolean {
    return this.#inStep;
  }

  /** Tells the card how large its blocks may be. If it never agrees, the default stays. */
  *negotiate(ifsd: number): T1Steps<void> {
    // A card that took the request, though its answers were lost, already sends larger blocks.
    this.#ifsd = Math.max(ifsd, this.#ifsd);
    yield* this.#request('IFS', Uint8Array.of(ifsd));
  }

  /** One APDU. It is never sent again after a resynchronisation, since the card may have run it. */
  *exchange(apdu: Uint8Array): T1Steps<Uint8Array> {
    if (!this.#inStep) throw new Acr3901Error('PROTOCOL', 'T=1 is out of step. Reset the card.');
    this.#inStep = false;
    let reply: T1Block;
    let offset = 0;
    do {
      const inf = apdu.subarray(offset, offset + this.#ifsc);
      offset += inf.length;
      reply = yield* this.#sendBlock({ kind: 'I', ns: this.#ns, more: offset < apdu.length, inf });
      this.#ns ^= 1;
    } while (offset < apdu.length);

    const response: number[] = [];
    for (let blocks = 0; reply.kind === 'I'; blocks++) {
      this.#nr ^= 1;
      response.push(...reply.inf);
      if (Math.max(response.length, blocks) > MAX_RESPONSE) {
        throw failure(`The card's answer is longer than ${MAX_RESPONSE} bytes`);
      }
      if (!reply.more) break;
      reply = yield* this.#sendBlock({ kind: 'R', nr: this.#nr, error: 0 });
    }
    this.#inStep = true;
    return new Uint8Array(response);
  }

  /** Sends a block until the card takes it, and returns the block that shows so. */
  *#sendBlock(block: T1Block): T1Steps<T1Block> {
    const chained = block.kind === 'I' && block.more;
    let next = block;
    // Bad blocks in a row; the card's requests to repeat, and for anything else.
    let [failures, repeats, requests] = [0, 0, 0];
    while (failures < TRIES && repeats < TRIES && requests < MAX_CARD_REQUESTS) {
      const wtx = next.kind === 'S' && next.type === 'WTX' ? next.inf[0] : undefined;
      const bytes = yield { block: encodeT1Block(next, this.#crc), wtx };
      const reply = this.#decode(bytes);

      if (reply?.kind === 'I' && !chained && reply.ns === this.#nr) return reply;
      if (reply?.kind === 'R' && chained && reply.nr !== this.#ns) return reply;
      if (reply?.kind === 'S' && !reply.response && reply.type !== 'RESYNCH') {
        next = { ...reply, response: true };
        if (reply.type === 'IFS') this.#ifsc = reply.inf[0];
        if (reply.type === 'ABORT') {
          yield { block: encodeT1Block(next, this.#crc) };
          return yield* this.#giveUp('The card aborted the command');
        }
        requests++;
        failures = repeats = 0;
        continue;
      }
      if (reply?.kind === 'R') [failures, repeats] = [0, repeats + 1];
      else failures++;
      if (reply?.kind === 'R' && block.kind === 'I' && reply.nr === this.#ns) next = block;
      else if (next.kind !== 'R') {
        const damaged = !bytes || !hasValidEpilogue(bytes, this.#crc);
        next = { kind: 'R', nr: this.#nr, error: damaged ? 1 : 2 };
      }
    }
    return yield* this.#giveUp('The card and the reader could not exchange a T=1 block');
  }

  *#giveUp(reason: string): T1Steps<never> {
    if (this.#hasReceivedBlock && (yield* this.#request('RESYNCH', new Uint8Array()))) {
      this.#ns = this.#nr = 0;
      // IFSD stays: it only bounds what is accepted, and the card's blocks have just got smaller.
      this.#ifsc = this.#initialIfsc;
      this.#inStep = true;
    }
    throw failure(reason);
  }

  *#request(type: 'IFS' | 'RESYNCH', inf: Uint8Array): T1Steps<boolean> {
    for (let tries = 0; tries < TRIES; tries++) {
      const block = encodeT1Block({ kind: 'S', type, response: false, inf }, this.#crc);
      const reply = this.#decode(yield { block });
      if (
        reply?.kind === 'S' &&
        reply.response &&
        reply.type === type &&
        equalBytes(reply.inf, inf)
      ) {
        return true;
      }
    }
    return false;
  }

  #decode(bytes: Uint8Array | undefined): T1Block | undefined {
    try {
      const block = bytes && decodeT1Block(bytes, this.#crc);
      if (!block || (block.kind === 'I' && block.inf.length > this.#ifsd)) return undefined;
      this.#hasReceivedBlock = true;
      return block;
    } catch {
      return undefined;
    }
  }
}

function failure(reason: string): Acr3901Error {
  return new Acr3901Error('PROTOCOL', `${reason}. It may have run the command.`, {
    outcomeUnknown: true,
  });
}

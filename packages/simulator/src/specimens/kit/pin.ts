import { encodeUtf8, equalBytes } from '@acr3901/codec';
import { join, padded } from '../../bytes.js';
import { OK } from '../../iso/transmission.js';

export const BLOCKED = 0x6983;

/** A PIN as PIV cards and SIMs take it. */
export const pinBlock = (text: string): Uint8Array => padded(encodeUtf8(text), 8, 0xff);

/** A PIN or PUK, as the bytes that VERIFY must bring, and its counter. */
export class Pin {
  /** One byte: the attempts left. */
  readonly counter: Uint8Array;
  /** The block's length, then the block, with room for a longer one. */
  readonly stored: Uint8Array;
  verified = false;
  readonly #limit: number;

  constructor(block: Uint8Array, attemptsLeft = 3, room = block.length) {
    this.stored = padded(join([block.length], block), 1 + room);
    this.#limit = Math.max(3, attemptsLeft);
    this.counter = Uint8Array.of(attemptsLeft);
  }

  get length(): number {
    return this.stored[0];
  }

  /** The status of a VERIFY of fixed length. One without data only asks. */
  verify(data: Uint8Array): number {
    if (this.counter[0] === 0) return BLOCKED;
    if (data.length === 0) return this.#status();
    return data.length === this.length ? this.attempt(data) : 0x6a80;
  }

  /** Spends an attempt on a block of any length. */
  attempt(block: Uint8Array): number {
    if (this.counter[0] === 0) return BLOCKED;
    this.verified = equalBytes(block, this.stored.subarray(1, 1 + this.length));
    this.counter[0] = this.verified ? this.#limit : this.counter[0] - 1;
    return this.#status();
  }

  /** Stores a new block, and fills the counter. */
  set(block: Uint8Array): void {
    this.stored.fill(0).set(join([block.length], block));
    this.counter[0] = this.#limit;
  }

  /** The status of a command whose data is the block of `guard`, then the new block. */
  replace(data: Uint8Array, guard: Pin = this): number {
    const next = data.subarray(guard.length);
    const sw = guard.attempt(data.subarray(0, guard.length));
    if (sw === OK) this.set(next);
    return sw;
  }

  /** Its block and counter, as cells of a saved card. */
  cells(name: string): Record<string, Uint8Array> {
    return { [name]: this.stored, [`${name}AttemptsLeft`]: this.counter };
  }

  #status(): number {
    return this.verified ? OK : 0x63c0 | Math.min(this.counter[0], 15);
  }
}

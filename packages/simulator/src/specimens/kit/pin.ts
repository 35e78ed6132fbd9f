import { encodeUtf8, equalBytes } from '@acr3901/codec';
import { padded } from '../../bytes.js';
import { OK } from '../../iso/transmission.js';

/** A PIN of up to eight characters, padded with FF, and its counter. */
export class Pin {
  /** One byte: the attempts left. */
  readonly counter: Uint8Array;
  verified = false;
  readonly #block: Uint8Array;
  readonly #limit: number;

  constructor(text: string, attemptsLeft: number) {
    this.#block = padded(encodeUtf8(text), 8, 0xff);
    this.#limit = Math.max(3, attemptsLeft);
    this.counter = Uint8Array.of(attemptsLeft);
  }

  /** The status of a VERIFY. One without data only asks. */
  verify(data: Uint8Array): number {
    if (this.counter[0] === 0) return 0x6983;
    if (data.length > 0) {
      if (data.length !== 8) return 0x6a80;
      this.verified = equalBytes(data, this.#block);
      this.counter[0] = this.verified ? this.#limit : this.counter[0] - 1;
    }
    return this.verified ? OK : 0x63c0 | Math.min(this.counter[0], 15);
  }
}

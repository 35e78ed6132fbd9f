import { concatBytes } from '@acr3901/codec';
import { decodeT1Block, encodeT1Block, type T1Block } from '@acr3901/iso7816';
import { MAX_COMMAND } from '../chaining.js';

type Exchange = (apdu: Uint8Array) => Promise<Uint8Array | undefined>;

const NOTHING: Uint8Array = new Uint8Array();

/** The card's side of T=1, for one power cycle. */
export class T1Card {
  readonly #ifsc: number;
  readonly #crc: boolean;
  readonly #wtx: number;
  #ifsd = 32;
  #sending = 0;
  #expecting = 0;
  #command = NOTHING;
  #unsent = NOTHING;
  /** The last I-block or request, kept until the host shows that it has arrived. */
  #outstanding?: T1Block;

  /** With `wtx`, the card asks for that much more time before each answer. */
  constructor({ ifsc, crc }: { ifsc: number; crc: boolean }, wtx = 0) {
    this.#ifsc = ifsc;
    this.#crc = crc;
    this.#wtx = wtx;
  }

  /** The card's block in answer to the host's, or undefined if the card is mute. */
  async answer(bytes: Uint8Array, exchange: Exchange): Promise<Uint8Array | undefined> {
    let block: T1Block;
    try {
      block = decodeT1Block(bytes, this.#crc);
    } catch {
      return encodeT1Block(this.#reportError(1), this.#crc);
    }
    const answer = await this.#handle(block, exchange);
    return answer && encodeT1Block(answer, this.#crc);
  }

  async #handle(block: T1Block, exchange: Exchange): Promise<T1Block | undefined> {
    const outstanding = this.#outstanding;
    if (block.kind === 'S') return this.#supervise(block);
    if (block.kind === 'R') {
      if (outstanding?.kind !== 'I') return this.#reportError(0);
      if (block.nr === outstanding.ns) return outstanding;
      return outstanding.more ? this.#nextPart() : this.#reportError(2);
    }
    if (block.ns !== this.#expecting || block.inf.length > this.#ifsc || this.#unsent.length > 0) {
      return this.#reportError(2);
    }
    if (this.#command.length + block.inf.length > MAX_COMMAND) return this.#reportError(2);
    this.#expecting ^= 1;
    this.#outstanding = undefined;
    const command = concatBytes(this.#command, block.inf);
    this.#command = block.more ? command : NOTHING;
    if (block.more) return { kind: 'R', nr: this.#expecting, error: 0 };

    const response = await exchange(command);
    if (!response) return undefined;
    this.#unsent = response;
    if (!this.#wtx) return this.#nextPart();
    this.#outstanding = { kind: 'S', type: 'WTX', response: false, inf: Uint8Array.of(this.#wtx) };
    return this.#outstanding;
  }

  #supervise(block: Extract<T1Block, { kind: 'S' }>): T1Block {
    if (block.response) {
      return block.type === 'WTX' && this.#outstanding?.kind === 'S'
        ? this.#nextPart()
        : this.#reportError(2);
    }
    if (block.type === 'WTX') return this.#reportError(2);
    if (block.type === 'IFS') this.#ifsd = block.inf[0];
    else {
      this.#command = this.#unsent = NOTHING;
      this.#outstanding = undefined;
    }
    if (block.type === 'RESYNCH') {
      this.#sending = this.#expecting = 0;
      this.#ifsd = 32;
    }
    return { ...block, response: true };
  }

  #nextPart(): T1Block {
    const inf = this.#unsent.subarray(0, this.#ifsd);
    this.#unsent = this.#unsent.subarray(inf.length);
    this.#outstanding = { kind: 'I', ns: this.#sending, more: this.#unsent.length > 0, inf };
    this.#sending ^= 1;
    return this.#outstanding;
  }

  /** Repeats an open request, or names the block that the card is waiting for. */
  #reportError(error: number): T1Block {
    return this.#outstanding?.kind === 'S'
      ? this.#outstanding
      : { kind: 'R', nr: this.#expecting, error };
  }
}

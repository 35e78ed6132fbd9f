import { xorChecksum } from '@acr3901/codec';
import { type Atr, parseAtr } from '@acr3901/iso7816';
import type { Device } from '../device.js';
import { T1Card } from './t1-card.js';

/** Options for the `tpdu` level, where the host itself speaks T=1 to the card. */
export interface LineOptions {
  /** Sees each T=1 block on the card's contacts. Return it changed, or undefined to lose it. */
  line?: (block: Uint8Array, direction: 'toCard' | 'fromCard') => Uint8Array | undefined;
  /** The card asks for this waiting time extension before each answer. */
  wtx?: number;
}

function isPps(bytes: Uint8Array): boolean {
  const optional = [0x10, 0x20, 0x40].filter((bit) => bytes[1] & bit).length;
  return (
    bytes[0] === 0xff &&
    bytes[1] < 0x80 &&
    bytes.length === 3 + optional &&
    xorChecksum(bytes) === 0
  );
}

/** The card's contacts at TPDU level, for one power cycle: a PPS, then T=0 or T=1. */
export class CardLine {
  readonly #device: Device;
  readonly #atr: Atr;
  readonly #options: LineOptions;
  readonly #t1: T1Card;
  #protocol: number;
  #fresh = true;

  constructor(device: Device, atr: Uint8Array, options: LineOptions) {
    this.#device = device;
    this.#atr = parseAtr(atr);
    this.#options = options;
    this.#t1 = new T1Card(this.#atr, options.wtx);
    this.#protocol = this.#atr.specificProtocol ?? this.#atr.protocols[0];
  }

  /** What the card answers, or undefined if it stays mute. */
  async transfer(bytes: Uint8Array): Promise<Uint8Array | undefined> {
    const fresh = this.#fresh;
    this.#fresh = false;
    if (fresh && isPps(bytes)) {
      const protocol = bytes[1] & 15;
      if (this.#atr.specificProtocol !== undefined || !this.#atr.protocols.includes(protocol))
        return undefined;
      this.#protocol = protocol;
      return bytes;
    }
    if (this.#protocol !== 1) return this.#device.exchange(bytes);
    const { line = (block: Uint8Array) => block } = this.#options;
    const arrived = line(bytes, 'toCard');
    const answer =
      arrived && (await this.#t1.answer(arrived, (apdu) => this.#device.exchange(apdu)));
    return answer && line(answer, 'fromCard');
  }
}

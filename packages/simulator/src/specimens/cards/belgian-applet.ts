import { toHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { join } from '../../bytes.js';
import { type Answer, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { EcKey, RsaKey } from '../kit/keys.js';
import type { Pin } from '../kit/pin.js';

export const AUTHENTICATION_KEY = 0x82;
export const SIGNATURE_KEY = 0x83;

/** What the applet keeps secret. */
export interface BelgianSecrets {
  version: number;
  pin: Pin;
  /** By reference. */
  keys: Map<number, RsaKey | EcKey>;
  /** The chip's own key, on applet 1.8. */
  basicKey?: EcKey;
}

/** The length of the digest that goes with each of ECDSA's algorithm numbers. */
const DIGEST_LENGTHS: Record<number, number> = { 1: 32, 2: 48, 4: 64 };
const PKCS1 = 0x01;
const BAD_DATA: Answer = { sw: 0x6a80 };

/** ISO 9564's format 2. */
export const belgianPinBlock = (digits: string): Uint8Array =>
  join(`2${digits.length.toString(16)}${digits}`.padEnd(16, 'F'));

function isPinBlock(block: Uint8Array): boolean {
  const [, length, digits] = /^2([4-9A-C])(\d+)F+$/.exec(toHex(block)) ?? [];
  return block.length === 8 && digits?.length === Number.parseInt(length, 16);
}

/** The commands that use the PIN and the keys, for one power cycle. */
export class BelgianApplet {
  readonly #secrets: BelgianSecrets;
  #chosen?: { reference: number; algorithm: number };
  #commandsSincePin = Infinity;

  constructor(secrets: BelgianSecrets) {
    this.#secrets = secrets;
    secrets.pin.verified = false;
  }

  /** Every command counts against a PIN that was given for the signature key. */
  count(): void {
    this.#commandsSincePin++;
  }

  process(command: ParsedApdu): Answer {
    switch (toHex([command.cla, command.ins])) {
      case '0020':
        return this.#verify(command);
      case '0022':
        return this.#choose(command);
      case '0024':
        return this.#change(command);
      case '002A':
        return this.#sign(command);
      case '0088':
        return this.#proveChip(command);
      case '80E6':
        this.#secrets.pin.verified = false;
        return { sw: OK };
      default:
        return UNKNOWN_INSTRUCTION;
    }
  }

  #verify({ p1, p2, data }: ParsedApdu): Answer {
    const { pin, version } = this.#secrets;
    if (p1 !== 0x00 || p2 !== 0x01) return { sw: 0x6a88 };
    // Old applets take an empty VERIFY for a wrong PIN.
    const sw = version < 0x17 ? pin.attempt(data) : pin.verify(data);
    if (sw === OK && data.length > 0) this.#commandsSincePin = 0;
    return { sw };
  }

  #change({ p1, p2, data }: ParsedApdu): Answer {
    if (p1 !== 0x00 || p2 !== 0x01) return { sw: 0x6a88 };
    return isPinBlock(data.subarray(8)) ? { sw: this.#secrets.pin.replace(data) } : BAD_DATA;
  }

  #choose({ p1, p2, data }: ParsedApdu): Answer {
    this.#chosen = undefined;
    if (p1 !== 0x41 || p2 !== 0xb6) return { sw: 0x6b00 };
    if (!/^0480..84..$/.test(toHex(data))) return BAD_DATA;
    const [, , algorithm, , reference] = data;
    const key = this.#secrets.keys.get(reference);
    if (!key) return { sw: 0x6a88 };
    if ('point' in key ? !DIGEST_LENGTHS[algorithm] : algorithm !== PKCS1) return BAD_DATA;
    this.#chosen = { reference, algorithm };
    return { sw: OK };
  }

  #sign({ p1, p2, data }: ParsedApdu): Answer {
    const { pin, keys, version } = this.#secrets;
    if (p1 !== 0x9e || p2 !== 0x9a) return { sw: 0x6b00 };
    const key = this.#chosen && keys.get(this.#chosen.reference);
    if (!this.#chosen || !key) return { sw: 0x6985 };
    if (!pin.verified) return { sw: 0x6982 };
    if (this.#chosen.reference === SIGNATURE_KEY) {
      const between = this.#commandsSincePin - 1;
      if (between > (version >= 0x18 ? 1 : 0)) return { sw: 0x6982 };
      if (version >= 0x18) pin.verified = false;
    }
    const signature =
      'point' in key
        ? data.length === DIGEST_LENGTHS[this.#chosen.algorithm] && key.sign(data, 'compact')
        : key.signDigestInfo(data);
    return signature ? { sw: OK, data: signature } : { sw: 0x6700 };
  }

  #proveChip({ p1, p2, data }: ParsedApdu): Answer {
    const { basicKey } = this.#secrets;
    if (!basicKey) return UNKNOWN_INSTRUCTION;
    if (p1 !== 0x02 || p2 !== 0x81) return { sw: 0x6b00 };
    if (!/^9430.{96}$/.test(toHex(data))) return BAD_DATA;
    return { sw: OK, data: basicKey.sign(data.subarray(2), 'compact') };
  }
}

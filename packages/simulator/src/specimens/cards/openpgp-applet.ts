import { encodeUtf8, toHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { bigEndian, join, tlv } from '../../bytes.js';
import { type Answer, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import {
  CURVE_OIDS,
  type Curve,
  ecKey,
  ed25519Key,
  RSA_EXPONENT,
  type RsaBits,
  rsaKey,
} from '../kit/keys.js';
import type { Pin } from '../kit/pin.js';

export interface OpenPgpKey {
  /** The content of the object 7F49. */
  publicKey(): Uint8Array;
  sign(input: Uint8Array): Uint8Array | undefined;
}

export interface OpenPgpSecrets {
  isVersion3: boolean;
  pin: Pin;
  resetCode: Pin;
  /** To sign, decrypt and authenticate. */
  keys: (OpenPgpKey | undefined)[];
  /** Three bytes. */
  signatureCount: Uint8Array;
}

export const LONGEST_PIN = 127;
const SHORTEST_PIN = 6;
/** The tags that name the three keys. */
const TEMPLATES = [0xb6, 0xb8, 0xa4];
const NOT_THERE: Answer = { sw: 0x6a88 };

/** Undefined for an algorithm that the specimen only describes. */
export function openPgpKey(algorithm: string, index: number): OpenPgpKey | undefined {
  if (algorithm.startsWith('rsa')) {
    const key = rsaKey(Number(algorithm.slice(3)) as RsaBits, index);
    const exponent = tlv(0x82, bigEndian(RSA_EXPONENT, 3));
    return { publicKey: () => join(tlv(0x81, key.modulus), exponent), sign: key.signDigestInfo };
  }
  const label = `OpenPGP ${index}`;
  if (algorithm === 'ed25519') {
    const key = ed25519Key(label);
    return { publicKey: () => tlv(0x86, key.point()), sign: key.sign };
  }
  if (!(algorithm in CURVE_OIDS)) return undefined;
  const key = ecKey(algorithm as Curve, label);
  return { publicKey: () => tlv(0x86, key.point()), sign: (input) => key.sign(input, 'compact') };
}

const KDF_HASHES = { 'SHA-256': { id: '08', hash: sha256 }, 'SHA-512': { id: '0A', hash: sha512 } };
const KDF_BYTES = 0x10000;
const SALTS = { pin: encodeUtf8('SPECIMEN'), resetCode: encodeUtf8('specimen') };

export type KdfHash = 'SHA-256' | 'SHA-512';

/** The object F9, which tells a host how to derive what it sends from a PIN. */
export function kdfObject(hash: KdfHash): Uint8Array {
  return join(
    '81 01 03',
    tlv(0x82, KDF_HASHES[hash].id),
    tlv(0x83, bigEndian(KDF_BYTES, 4)),
    tlv(0x84, SALTS.pin),
    tlv(0x85, SALTS.resetCode),
    tlv(0x86, SALTS.pin),
    tlv(0x87, storedCode('pin', '123456', hash)),
    tlv(0x88, storedCode('pin', '12345678', hash)),
  );
}

/** What the card compares: the text, or OpenPGP's iterated and salted hash of it. */
export function storedCode(code: keyof typeof SALTS, text: string, hash?: KdfHash): Uint8Array {
  if (!hash) return encodeUtf8(text);
  const unit = join(SALTS[code], encodeUtf8(text));
  return KDF_HASHES[hash].hash(new Uint8Array(KDF_BYTES).map((_, i) => unit[i % unit.length]));
}

/** The commands that use the PIN and the keys, for one power cycle. */
export class OpenPgpApplet {
  readonly #secrets: OpenPgpSecrets;
  /** One PIN has two references: 81 opens the signature key, and 82 the others. */
  readonly #verified = new Set<number>();

  constructor(secrets: OpenPgpSecrets) {
    this.#secrets = secrets;
  }

  process(command: ParsedApdu): Answer {
    const { pin, resetCode, isVersion3 } = this.#secrets;
    const { ins, p1, p2, data } = command;
    if (ins === 0x20) return this.#verify(command);
    // SELECT DATA, which picks one of the three certificates.
    if (ins === 0xa5 && isVersion3) return { sw: OK };
    switch (toHex([ins, p1, p2])) {
      case '240081':
        return this.#replacePin(data, pin);
      case '2C0081':
        return this.#replacePin(data, resetCode);
      case '478100':
        return this.#publicKey(data);
      case '2A9E9A':
        return this.#sign(0, 0x81, data);
      case '880000':
        return this.#sign(2, 0x82, data);
      default:
        return UNKNOWN_INSTRUCTION;
    }
  }

  #verify({ p1, p2, data }: ParsedApdu): Answer {
    const { pin, isVersion3 } = this.#secrets;
    if (p2 !== 0x81 && p2 !== 0x82) return NOT_THERE;
    if (p1 !== 0x00 && !(p1 === 0xff && isVersion3)) return { sw: 0x6b00 };
    if (p1 === 0x00 && data.length === 0) {
      if (!isVersion3) return { sw: 0x6a80 };
      return { sw: this.#verified.has(p2) ? OK : 0x63c0 | Math.min(pin.counter[0], 15) };
    }
    this.#verified.delete(p2);
    if (p1 === 0xff) return { sw: OK };
    const sw = pin.attempt(data);
    if (sw === OK) this.#verified.add(p2);
    return this.#verdict(sw);
  }

  /** The card tells the two codes apart by the length of the one that it holds. */
  #replacePin(data: Uint8Array, guard: Pin): Answer {
    const length = data.length - guard.length;
    if (length < SHORTEST_PIN || length > LONGEST_PIN) return { sw: 0x6700 };
    this.#verified.clear();
    return this.#verdict(this.#secrets.pin.replace(data, guard));
  }

  /** Version 2 does not say how many attempts are left. */
  #verdict(sw: number): Answer {
    return { sw: sw >> 8 === 0x63 && !this.#secrets.isVersion3 ? 0x6982 : sw };
  }

  #publicKey([template]: Uint8Array): Answer {
    const key = this.#secrets.keys[TEMPLATES.indexOf(template)];
    return key ? { sw: OK, data: tlv(0x7f49, key.publicKey()) } : NOT_THERE;
  }

  #sign(index: number, reference: number, input: Uint8Array): Answer {
    const { keys, signatureCount } = this.#secrets;
    const key = keys[index];
    if (!key) return NOT_THERE;
    if (!this.#verified.has(reference)) return { sw: 0x6982 };
    const signature = input.length > 0 && key.sign(input);
    if (!signature) return { sw: 0x6700 };
    const count = Number.parseInt(toHex(signatureCount), 16);
    if (index === 0) signatureCount.set(bigEndian(Math.min(count + 1, 0xffffff), 3));
    return { sw: OK, data: signature };
  }
}

import { encodeUtf8, fromHex } from '@acr3901/codec';
import { gzipSync } from 'fflate/browser';
import { join, lazy, tlv } from '../../bytes.js';
import type { Validator } from '../../validator.js';
import { certificate } from '../kit/certificate.js';
import { UTF8 } from '../kit/charsets.js';
import { type EcKey, ecKey, type RsaKey, rsaKey } from '../kit/keys.js';

export interface PivFields {
  /** 14 digits, from which the FASC-N is made. Give this or `fascn`. */
  documentNumber?: string;
  fascn?: string;
  guid?: string;
  expiryDate?: string;
  pinReference?: 128 | 0;
  pinAttemptsLeft?: number;
  /** Each slot gets a key that signs, and a certificate for it. */
  certificates?: {
    slot: '9A' | '9C' | '9D' | '9E';
    keyAlgorithm?: 'rsa1024' | 'rsa2048' | 'rsa3072' | 'rsa4096' | 'p256' | 'p384';
    commonName?: string;
    expiryDate?: string;
  }[];
}

export interface Slot {
  name: string;
  /** The algorithm's number in GENERAL AUTHENTICATE. */
  algorithm: number;
  key: RsaKey | EcKey;
  /** The tag and content of the object that holds the certificate. */
  tag: string;
  content(): Uint8Array;
}

export const SLOTS = ['9A', '9C', '9D', '9E'] as const;
const CERTIFICATE_TAGS = ['5FC105', '5FC10A', '5FC10B', '5FC101'];

const ALGORITHMS = {
  rsa2048: { algorithm: 0x07, key: (index: number) => rsaKey(2048, index) },
  rsa1024: { algorithm: 0x06, key: (index: number) => rsaKey(1024, index) },
  rsa3072: { algorithm: 0x05, key: (index: number) => rsaKey(3072, index) },
  rsa4096: { algorithm: 0x16, key: (index: number) => rsaKey(4096, index) },
  p256: { algorithm: 0x11, key: (index: number) => ecKey('p256', `PIV ${index}`) },
  p384: { algorithm: 0x14, key: (index: number) => ecKey('p384', `PIV ${index}`) },
};

/** Forty characters of four bits, lowest first, and odd parity. The last is a checksum. */
function encodeFascn(number: string): Uint8Array {
  const text = `B${number.slice(0, 4)}D${number.slice(4, 8)}D${number.slice(8)}D0D1D0000000001100001F`;
  const values = [...text].map((character) => Number.parseInt(character, 16));
  const bits = [...values, values.reduce((sum, value) => sum ^ value)].flatMap((value) => {
    const four = [0, 1, 2, 3].map((bit) => (value >> bit) & 1);
    return [...four, four.reduce((parity, bit) => parity ^ bit, 1)];
  });
  return Uint8Array.from({ length: 25 }, (_, i) =>
    Number.parseInt(bits.slice(8 * i, 8 * i + 8).join(''), 2),
  );
}

/** The content of the CHUID, which a card with none of its fields lacks. */
export function chuid(fields: Validator<PivFields>): Uint8Array | undefined {
  const [number, given] = [fields.digits('documentNumber', 14), fields.hex('fascn', 50)];
  if (number && given) fields.refuse('fascn', 'must be blank if "documentNumber" is given');
  const guid = fields.matching('guid', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, 'a UUID');
  const expiry = fields.dateAs('expiryDate', 'YYYYMMDD');
  if (!number && !given && !guid && !expiry) return undefined;
  return join(
    // Nines are what an issuer outside the US government writes.
    tlv(0x30, given ? fromHex(given) : encodeFascn(number || '9'.repeat(14))),
    tlv(0x34, guid || new Uint8Array(16)),
    expiry ? tlv(0x35, encodeUtf8(expiry)) : '',
    // Zeros stand for the issuer's signature, so that the object has the size of a real one.
    tlv(0x3e, new Uint8Array(2100)),
    'FE 00',
  );
}

export function slots(fields: Validator<PivFields>, compressed: readonly string[]): Slot[] {
  const filled = new Set<string>();
  return fields.list('certificates', SLOTS.length).map((entry) => {
    entry.require('slot');
    const name = entry.choice('slot', SLOTS);
    if (filled.has(name)) entry.refuse('slot', 'is filled twice');
    filled.add(name);
    const index = SLOTS.indexOf(name);
    const { algorithm, key: makeKey } =
      entry.coded('keyAlgorithm', ALGORITHMS) ?? ALGORITHMS.rsa2048;
    const key = makeKey(index);
    entry.encoded('commonName', UTF8, 255);
    const commonName = entry.text('commonName');
    const expiry = entry.date('expiryDate', { from: 2000 });
    const usage = (['sign', 'commit', 'point' in key ? 'agree' : 'decrypt', 'sign'] as const)[
      index
    ];
    const content = lazy(() => {
      const der = certificate({ key, commonName, expiry, usage });
      return compressed.includes(name)
        ? join(tlv(0x70, gzipSync(der, { mtime: 0 })), '71 01 01 FE 00')
        : join(tlv(0x70, der), '71 01 00 FE 00');
    });
    return { name, algorithm, key, tag: CERTIFICATE_TAGS[index], content };
  });
}

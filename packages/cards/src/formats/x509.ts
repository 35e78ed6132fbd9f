import { decodeUtf8, toHex } from '@acr3901/codec';
import type { Tlv } from '@acr3901/iso7816';
import { latin1, malformed, parseYearFirst, trim, utf16 } from '../fields.js';
import { unwrap, valueSpan } from './ber.js';
import { curveName } from './curves.js';

export type PublicKey =
  | { algorithm: string; modulus: Uint8Array; exponent: Uint8Array }
  | { algorithm?: string; point: Uint8Array };

export interface Certificate {
  /** Without any padding that followed it on the card. */
  der: Uint8Array;
  key: PublicKey;
  commonName?: string;
  expiryDate?: string;
}

const SEQUENCE = 0x30;
const SET = 0x31;
const VERSION = 0xa0;
const UTC_TIME = 0x17;
const UTF8_STRING = 0x0c;
const BMP_STRING = 0x1e;
const COMMON_NAME = '550403';
const RSA = '2A864886F70D010101';

/** A DER integer without the zeros in front. */
export function unsigned(integer: Uint8Array): Uint8Array {
  const start = integer.findIndex((byte) => byte > 0);
  return integer.subarray(start < 0 ? integer.length : start);
}

/** The members of a sequence, of which there must be `count` or more. */
function members(file: string, sequence: Tlv | undefined, count: number): Tlv[] {
  const found = sequence?.tag === SEQUENCE ? unwrap(file, sequence.value) : [];
  if (found.length < count) throw malformed(file, 'it is no X.509 certificate');
  return found;
}

function publicKey(file: string, info: Tlv): PublicKey {
  const [algorithm, bits] = members(file, info, 2);
  const [oid, curve = oid] = members(file, algorithm, 1);
  const key = bits.value.subarray(1);
  if (toHex(oid.value) !== RSA) return { algorithm: curveName(curve.value), point: key };
  const [modulus, exponent] = members(file, unwrap(file, key)[0], 2).map(({ value }) =>
    unsigned(value),
  );
  return { algorithm: `rsa${modulus.length * 8}`, modulus, exponent };
}

function commonName(file: string, subject: Tlv): string | undefined {
  const name = unwrap(file, subject.value, SET)
    .map((attribute) => members(file, attribute, 2))
    .find(([oid]) => toHex(oid.value) === COMMON_NAME)?.[1];
  if (!name) return undefined;
  const decode = name.tag === UTF8_STRING ? decodeUtf8 : name.tag === BMP_STRING ? utf16 : latin1;
  return trim(decode(name.value));
}

function dayOfTime({ tag, value }: Tlv): string | undefined {
  const time = latin1(value);
  const century = tag !== UTC_TIME ? '' : time < '50' ? '20' : '19';
  return parseYearFirst((century + time).slice(0, 8));
}

/** Walks to the few fields that are needed. It does not judge the certificate. */
export function parseCertificate(file: string, bytes: Uint8Array): Certificate {
  const der = bytes.slice(0, valueSpan(bytes, 1).end);
  const [signed] = members(file, unwrap(file, der)[0], 3);
  const hasVersion = signed.value[0] === VERSION;
  const [validity, subject, info] = members(file, signed, hasVersion ? 7 : 6).slice(
    hasVersion ? 4 : 3,
  );
  return {
    der,
    key: publicKey(file, info),
    commonName: commonName(file, subject),
    expiryDate: dayOfTime(members(file, validity, 2)[1]),
  };
}

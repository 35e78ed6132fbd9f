import { Acr3901Error } from '@acr3901/types';
import { ed25519 } from '@noble/curves/ed25519.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { type AsnType, BitString, Integer, Null, ObjectIdentifier, Sequence } from 'asn1js';
import { type CurveName, curveNamed, findCurve } from './curves.js';
import { decode, membersOf, octetsOf, oidOf, parsing, unsignedOf } from './der.js';

/** An RSA key. Both numbers are unsigned and big-endian. */
export interface RsaPublicKey {
  kind: 'rsa';
  modulus: Uint8Array;
  exponent: Uint8Array;
}

/** A public key, taken apart. */
export type PublicKey =
  | RsaPublicKey
  | { kind: 'ecdsa'; curve: CurveName; point: Uint8Array }
  | { kind: 'ed25519'; point: Uint8Array };

const RSA = '1.2.840.113549.1.1.1';
const EC = '1.2.840.10045.2.1';
const ED25519 = '1.3.101.112';

const unsupported = (what: string): Acr3901Error =>
  new Acr3901Error('UNSUPPORTED', `${what} is not supported.`);

/** Shorter keys can be forged, and longer ones could keep a verifier busy. */
export function isUsableRsaKey({ modulus, exponent }: RsaPublicKey): boolean {
  const [n, e] = [modulus, exponent].map(bytesToNumberBE);
  return n >> 1016n > 0n && n >> 8192n === 0n && e > 1n && e >> 64n === 0n;
}

function readKey(algorithm: string, parameters: AsnType | undefined, bits: Uint8Array): PublicKey {
  if (algorithm === RSA) {
    const [modulus, exponent] = membersOf(decode(bits), 2, 2).map(unsignedOf);
    const key: RsaPublicKey = { kind: 'rsa', modulus, exponent };
    if (isUsableRsaKey(key)) return key;
    throw unsupported(
      'An RSA key outside 1024 to 8192 bits, or with an exponent of 1 or above 64 bits,',
    );
  }
  if (algorithm === EC) {
    const curve = findCurve(oidOf(parameters));
    if (!curve) throw unsupported(`The curve ${oidOf(parameters)}`);
    curveNamed(curve).ecdsa.Point.fromBytes(bits).assertValidity();
    return { kind: 'ecdsa', curve, point: bits };
  }
  if (algorithm !== ED25519 || parameters) throw unsupported(`The key algorithm ${algorithm}`);
  ed25519.Point.fromBytes(bits).assertValidity();
  return { kind: 'ed25519', point: bits };
}

/**
 * Takes a SubjectPublicKeyInfo apart.
 * @throws `INVALID_ARGUMENT` if it is malformed, and `UNSUPPORTED` for another algorithm or curve.
 */
export function parsePublicKey(der: Uint8Array): PublicKey {
  return parsing('public key', der, () => {
    const [algorithm, bits] = membersOf(decode(der), 2, 2);
    const [oid, parameters] = membersOf(algorithm, 1, 2);
    return readKey(oidOf(oid), parameters, octetsOf(bits));
  });
}

const sequence = (...value: AsnType[]): Sequence => new Sequence({ value });
const oid = (value: string): ObjectIdentifier => new ObjectIdentifier({ value });
const integer = (bytes: Uint8Array): Integer => Integer.fromBigInt(bytesToNumberBE(bytes));

function algorithmOf(key: PublicKey): Sequence {
  if (key.kind === 'rsa') return sequence(oid(RSA), new Null());
  if (key.kind === 'ecdsa') return sequence(oid(EC), oid(curveNamed(key.curve).oid));
  return sequence(oid(ED25519));
}

/** The SubjectPublicKeyInfo of a key, which OpenSSL and Web Crypto can import. */
export function encodePublicKey(key: PublicKey): Uint8Array {
  const valueHex =
    key.kind === 'rsa'
      ? sequence(integer(key.modulus), integer(key.exponent)).toBER()
      : new Uint8Array(key.point);
  return new Uint8Array(sequence(algorithmOf(key), new BitString({ valueHex })).toBER());
}

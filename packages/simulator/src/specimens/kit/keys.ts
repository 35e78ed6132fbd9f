// The specimens' keys. They follow from public labels, so anyone can sign as a specimen.
import { encodeUtf8 } from '@acr3901/codec';
import { invert, pow } from '@noble/curves/abstract/modular.js';
import { ed25519 } from '@noble/curves/ed25519.js';
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { shake256 } from '@noble/hashes/sha3.js';
import { join, lazy, tlv } from '../../bytes.js';

export const HASHES = {
  'SHA-1': { digest: sha1, oid: '2B0E03021A' },
  'SHA-256': { digest: sha256, oid: '608648016503040201' },
  'SHA-384': { digest: sha384, oid: '608648016503040202' },
};

/** The content of each curve's object identifier. */
export const CURVE_OIDS: Record<Curve, string> = {
  p256: '2A8648CE3D030107',
  p384: '2B81040022',
  p521: '2B81040023',
  brainpoolP256r1: '2B2403030208010107',
  brainpoolP384r1: '2B240303020801010B',
  brainpoolP512r1: '2B240303020801010D',
};

export type Curve =
  'p256' | 'p384' | 'p521' | 'brainpoolP256r1' | 'brainpoolP384r1' | 'brainpoolP512r1';

const CURVES = {
  p256: { ecdsa: p256, digest: sha256 },
  p384: { ecdsa: p384, digest: sha384 },
  p521: { ecdsa: p521, digest: sha512 },
  brainpoolP256r1: { ecdsa: brainpoolP256r1, digest: sha256 },
  brainpoolP384r1: { ecdsa: brainpoolP384r1, digest: sha384 },
  brainpoolP512r1: { ecdsa: brainpoolP512r1, digest: sha512 },
};

/** How far above each seed the next prime lies, two for a key. Searching would take seconds. */
const PRIME_OFFSETS = {
  1024: [1202, 12, 216, 516, 282, 530, 188, 1026],
  2048: [488, 120, 962, 138, 834, 1604, 1512, 212, 250, 676, 822, 48],
  3072: [8, 528, 564, 4450, 786, 1334, 4250, 1240],
  4096: [668, 468, 1244, 138, 542, 2924, 796, 3002],
};

export type RsaBits = keyof typeof PRIME_OFFSETS;

export const RSA_EXPONENT = 65537;

export interface RsaKey {
  modulus: Uint8Array;
  /** The private operation alone, on a block as long as the modulus. Undefined if it is no such block. */
  rsaPrivate(block: Uint8Array): Uint8Array | undefined;
  /** PKCS #1 v1.5, of a DigestInfo. Undefined if that is too long. */
  signDigestInfo(info: Uint8Array): Uint8Array | undefined;
  /** PKCS #1 v1.5. */
  sign(hash: keyof typeof HASHES, message: Uint8Array): Uint8Array;
}

export interface EcKey {
  oid: string;
  /** The bytes in r, and in s. */
  size: number;
  /** Uncompressed. */
  point(): Uint8Array;
  /** The hash that goes with the curve's size. */
  digest(message: Uint8Array): Uint8Array;
  /** `compact` is r, then s. */
  sign(digest: Uint8Array, format: 'der' | 'compact'): Uint8Array;
}

const seed = (label: string, size: number): Uint8Array =>
  shake256(encodeUtf8(`SPECIMEN ${label}`), { dkLen: size });

function prime(bits: RsaBits, index: number): bigint {
  const start = seed(`${bits} ${index}`, bits / 16);
  start[0] |= 0xc0;
  start[start.length - 1] |= 1;
  return bytesToNumberBE(start) + BigInt(PRIME_OFFSETS[bits][index]);
}

/** There are four keys of each size, and six of 2,048 bits. */
export function rsaKey(bits: RsaBits, index: number): RsaKey {
  const size = bits / 8;
  const [p, q] = [prime(bits, 2 * index), prime(bits, 2 * index + 1)];
  const root = (value: bigint, factor: bigint): bigint =>
    pow(value % factor, invert(BigInt(RSA_EXPONENT), factor - BigInt(1)), factor);
  const rsaPrivate = (value: bigint): Uint8Array => {
    const [byP, byQ] = [root(value, p), root(value, q)];
    return numberToBytesBE(byQ + q * ((invert(q, p) * (byP + p - (byQ % p))) % p), size);
  };
  const padAndSign = (info: Uint8Array): Uint8Array =>
    rsaPrivate(bytesToNumberBE(join('0001', 'FF'.repeat(size - 3 - info.length), '00', info)));
  return {
    modulus: numberToBytesBE(p * q, size),
    rsaPrivate(block) {
      const value = block.length === size ? bytesToNumberBE(block) : undefined;
      return value !== undefined && value < p * q ? rsaPrivate(value) : undefined;
    },
    signDigestInfo: (info) => (info.length <= size - 11 ? padAndSign(info) : undefined),
    sign(hash, message) {
      const { digest, oid } = HASHES[hash];
      const info = tlv(0x30, tlv(0x30, tlv(0x06, oid), '0500'), tlv(0x04, digest(message)));
      return padAndSign(info);
    },
  };
}

export function ecKey(curve: Curve, label: string): EcKey {
  const { ecdsa, digest } = CURVES[curve];
  const size = ecdsa.Point.Fn.BYTES;
  const secret = ecdsa.utils.randomSecretKey(seed(label, size + Math.ceil(size / 2)));
  return {
    oid: CURVE_OIDS[curve],
    size,
    point: lazy(() => ecdsa.getPublicKey(secret, false)),
    digest,
    // A card does not normalise s, so a verifier must take both halves.
    sign: (hashed, format) => ecdsa.sign(hashed, secret, { prehash: false, lowS: false, format }),
  };
}

export function ed25519Key(label: string): {
  point(): Uint8Array;
  sign(message: Uint8Array): Uint8Array;
} {
  const secret = seed(label, 32);
  return {
    point: lazy(() => ed25519.getPublicKey(secret)),
    sign: (message) => ed25519.sign(message, secret),
  };
}

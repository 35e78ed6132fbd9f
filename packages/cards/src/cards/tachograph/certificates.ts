// The certificates of Regulation (EU) 2016/799, Annex IC, Appendix 11. They are not X.509.
import { concatBytes, equalBytes, toHex } from '@acr3901/codec';
import {
  type CurveName,
  curveOfOid,
  digestOf,
  type HashName,
  type PublicKey,
  recoverRsaBlock,
  verifySignature,
} from '@acr3901/pki';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { bigEndian } from '../../fields.js';
import { unwrap, valueOfTag, valueSpan } from '../../formats/ber.js';
import { europeanTachographRoots } from './anchors.js';
import type { Generation } from './blocks.js';

export interface Certificate {
  /** The id by which others name it as their issuer, in hex. */
  holder: string;
  /** The application's name and the type of equipment, in hex. A root of generation 1 has none. */
  authorisation?: string;
  /** In seconds since 1970. */
  start: number;
  end: number;
  key: PublicKey;
}

interface EcCertificate extends Certificate {
  issuer: string;
  body: Uint8Array;
  signature: Uint8Array;
}

export type Roots = Record<Generation, Certificate[]>;

const RSA_ROOT_SIZE = 144;
const RSA_CERTIFICATE_SIZE = 194;

const HASHES: Record<CurveName, HashName> = {
  p256: 'SHA-256',
  p384: 'SHA-384',
  p521: 'SHA-512',
  brainpoolP256r1: 'SHA-256',
  brainpoolP384r1: 'SHA-384',
  brainpoolP512r1: 'SHA-512',
};

/** The signer's key decides the hash, for files and for certificates. */
export function isSignedBy(key: PublicKey, data: Uint8Array, signature: Uint8Array): boolean {
  const hash = key.kind === 'ecdsa' ? HASHES[key.curve] : 'SHA-1';
  return verifySignature({ publicKey: key, data, hash, signature, format: 'raw' });
}

/** An id, a modulus and an exponent: all of a root, and the end of a certificate's content. */
const rsaHolder = (bytes: Uint8Array): Certificate => ({
  holder: toHex(bytes.subarray(0, 8)),
  start: 0,
  end: Infinity,
  key: { kind: 'rsa', modulus: bytes.subarray(8, 136), exponent: bytes.subarray(136) },
});

/** ISO 9796-2: most of the content lies inside the signature, so only the issuer's key opens it. */
function openRsaCertificate(
  bytes: Uint8Array,
  { key, holder }: Certificate,
): Certificate | undefined {
  if (bytes.length !== RSA_CERTIFICATE_SIZE || key.kind !== 'rsa') return undefined;
  const block = recoverRsaBlock(key, bytes.subarray(0, 128));
  if (block?.[0] !== 0x6a || block[127] !== 0xbc) return undefined;
  const content = concatBytes(block.subarray(1, 107), bytes.subarray(128, 186));
  const isIntact = equalBytes(digestOf({ data: content, hash: 'SHA-1' }), block.subarray(107, 127));
  if (!isIntact || toHex(content.subarray(0, 9)) !== `01${holder}`) return undefined;
  return {
    ...rsaHolder(content.subarray(20)),
    authorisation: toHex(content.subarray(9, 16)),
    // All ones mean no end, and lie in 2106.
    end: bigEndian(content.subarray(16, 20)),
  };
}

function readEcCertificate(bytes: Uint8Array): EcCertificate | undefined {
  const content = valueOfTag(unwrap('certificate', bytes), 0x7f21) ?? new Uint8Array();
  // The fields are taken from the very bytes that the signature covers.
  const body = content.subarray(0, valueSpan(content, 2).end);
  const fields = unwrap('certificate', body, 0x7f4e, 0x7f49);
  const [issuer, authorisation, oid, point, holder, start, end] = [
    0x42, 0x5f4c, 0x06, 0x86, 0x5f20, 0x5f25, 0x5f24,
  ].map((tag) => valueOfTag(fields, tag));
  const signature = valueOfTag(unwrap('certificate', content), 0x5f37);
  const curve = oid && curveOfOid(oid);
  if (!(issuer && authorisation && curve && point && holder && start && end && signature))
    return undefined;
  return {
    issuer: toHex(issuer),
    holder: toHex(holder),
    authorisation: toHex(authorisation),
    start: bigEndian(start),
    end: bigEndian(end),
    key: { kind: 'ecdsa', curve, point },
    body,
    signature,
  };
}

/** A certificate of generation 2, unchecked, or `undefined` if the bytes are none. */
export function parseEcCertificate(
  bytes: Uint8Array = new Uint8Array(),
): EcCertificate | undefined {
  try {
    return readEcCertificate(bytes);
  } catch (error) {
    if (hasCode(error, 'PROTOCOL')) return undefined;
    throw error;
  }
}

/** The id of the issuer that a certificate names. */
export const issuerOf = (generation: Generation, bytes: Uint8Array): string | undefined =>
  generation === 1 ? toHex(bytes.subarray(-8)) : parseEcCertificate(bytes)?.issuer;

/** A certificate's content, if `issuer` signed it. Its dates and its role are not judged. */
export function openCertificate(
  generation: Generation,
  bytes: Uint8Array | undefined,
  issuer: Certificate | undefined,
): Certificate | undefined {
  if (!bytes || !issuer || issuerOf(generation, bytes) !== issuer.holder) return undefined;
  if (generation === 1) return openRsaCertificate(bytes, issuer);
  const certificate = parseEcCertificate(bytes);
  return certificate && isSignedBy(issuer.key, certificate.body, certificate.signature)
    ? certificate
    : undefined;
}

/** The root, the state's certificate and the card's, for each root under which both are intact. */
export function findChains(
  generation: Generation,
  files: Map<string, Uint8Array>,
  roots: Roots,
): Certificate[][] {
  return roots[generation].flatMap((root) => {
    const state = openCertificate(generation, files.get('C108'), root);
    const card = openCertificate(generation, files.get(generation === 1 ? 'C100' : 'C101'), state);
    return state && card ? [[root, state, card]] : [];
  });
}

/** The key that the card signs with. In generation 1 only the right root reveals it. */
export const signingKey = (
  generation: Generation,
  files: Map<string, Uint8Array>,
  roots: Roots,
): PublicKey | undefined =>
  generation === 1
    ? findChains(1, files, roots)[0]?.[2].key
    : parseEcCertificate(files.get('C101'))?.key;

/** Sorts anchors by generation. Others, such as X.509 roots, may be among them. */
export function parseRoots(anchors: readonly Uint8Array[] = europeanTachographRoots()): Roots {
  if (!anchors?.every?.((anchor) => Boolean(ArrayBuffer.isView(anchor))))
    throw new Acr3901Error('INVALID_ARGUMENT', 'anchors must be a list of Uint8Arrays.');
  const roots = {
    1: anchors.filter(({ length }) => length === RSA_ROOT_SIZE).map(rsaHolder),
    2: anchors.flatMap((anchor) => parseEcCertificate(anchor) ?? []),
  };
  if (anchors.length === 0 || roots[1].length + roots[2].length > 0) return roots;
  throw new Acr3901Error('INVALID_ARGUMENT', 'None of the anchors is a tachograph root.', {
    remedy: 'A root has 144 bytes in generation 1, and starts with 7F 21 in generation 2.',
  });
}

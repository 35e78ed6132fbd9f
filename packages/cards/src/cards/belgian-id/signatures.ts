import { concatBytes, equalBytes } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import { pow } from '@noble/curves/abstract/modular.js';
import { p384 } from '@noble/curves/nist.js';
import { bytesToNumberBE as toNumber } from '@noble/curves/utils.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384 } from '@noble/hashes/sha2.js';
import type { ReadOptions } from '../../card-driver.js';
import { malformed, omitEmpty } from '../../fields.js';
import { padDigest } from '../../formats/pkcs1.js';
import { type PublicKey, parseCertificate } from '../../formats/x509.js';
import { readWith } from '../../recognise.js';
import type { BelgianId } from './data.js';
import {
  type BelgianFile,
  belgianId,
  IDENTITY,
  parseFiles,
  readFiles,
  readIfPresent,
  splitValues,
  withoutPadding,
} from './driver.js';

export interface BelgianSignatures {
  /** Whether the key of `certificate` signed the identity file. */
  identity: boolean;
  /** Whether it signed the address together with the identity's signature. */
  address: boolean;
  /** Whether the photo has the hash that the identity file holds. Absent without a photo. */
  photo?: boolean;
}

export interface SignedBelgianId extends BelgianId {
  signatures: BelgianSignatures;
  /** What the card offers as the National Register's certificate, in DER. It is not checked. */
  certificate: Uint8Array;
}

const IDENTITY_SIGNATURE: BelgianFile = { name: 'identity signature (4032)', path: 'DF01 4032' };
const ADDRESS_SIGNATURE: BelgianFile = { name: 'address signature (4034)', path: 'DF01 4034' };
const CERTIFICATE: BelgianFile = { name: "register's certificate (503C)", path: 'DF00 503C' };
const PHOTO_HASH = 0x11;

/** Signature files are padded with zeros. */
function verify(key: PublicKey, message: Uint8Array, file: Uint8Array): boolean {
  if ('point' in key) {
    const signature = file.subarray(0, file[1] + 2);
    const options = { format: 'der', lowS: false } as const;
    return key.algorithm === 'p384' && p384.verify(signature, message, key.point, options);
  }
  const size = key.modulus.length;
  // The upper limits bound the work that a card can cause.
  if (size < 128 || size > 512 || key.exponent.length > 8 || file.length < size) return false;
  const signature = toNumber(file.subarray(0, size));
  const opened = pow(signature, toNumber(key.exponent), toNumber(key.modulus));
  return [sha1, sha256].some((hash) => opened === toNumber(padDigest(hash(message), size)));
}

function hasHash(photo: Uint8Array, digest: Uint8Array = new Uint8Array()): boolean {
  const hash = [sha1, sha256, sha384].find(({ outputLen }) => outputLen === digest.length);
  return hash !== undefined && equalBytes(hash(photo), digest);
}

async function read(
  card: ApduChannel,
  identity: Uint8Array,
  options: ReadOptions,
): Promise<SignedBelgianId> {
  const required = async (file: BelgianFile): Promise<Uint8Array> => {
    const content = await readIfPresent(card, file);
    if (!content) throw malformed(file.name, 'it is missing');
    return content;
  };
  const files = await readFiles(card, identity, options);
  const data = parseFiles(files, options);
  const identitySignature = await required(IDENTITY_SIGNATURE);
  const addressSignature = await required(ADDRESS_SIGNATURE);
  const { der, key } = parseCertificate(CERTIFICATE.name, await required(CERTIFICATE));
  const address = withoutPadding(files.address ?? new Uint8Array());
  const signatures = omitEmpty({
    identity: verify(key, files.identity, identitySignature),
    address: verify(key, concatBytes(address, identitySignature), addressSignature),
    photo:
      files.photo && hasHash(files.photo, splitValues(IDENTITY, files.identity).get(PHOTO_HASH)),
  });
  return { ...data, signatures, certificate: der };
}

/**
 * Reads a Belgian card, and checks the very bytes that it read against the certificate on that
 * card. This does not show that the card is genuine: anyone can make a certificate, so check its
 * chain to the state's root, and even then the files may have been copied from another card.
 */
export function readSignedBelgianId(
  channel: ApduChannel,
  options?: ReadOptions,
): Promise<SignedBelgianId> {
  return readWith(channel, [{ type: 'belgian-id', probe: belgianId.probe, read }], options);
}

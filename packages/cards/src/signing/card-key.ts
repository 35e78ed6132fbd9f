import { concatBytes } from '@acr3901/codec';
import { type CurveName, encodePublicKey, type PublicKey, parsePublicKey } from '@acr3901/pki';
import { Acr3901Error, type ApduChannel, hasCode } from '@acr3901/types';
import { malformed } from '../fields.js';
import { valueSpan } from '../formats/ber.js';
import { parseCertificate, type PublicKey as StoredKey } from '../formats/x509.js';
import { readFile } from '../read-file.js';

/** The public half of a key that a card signs with. */
export interface CardKey {
  key: PublicKey;
  certificate?: Uint8Array;
}

export function noSuchKey(file: string): Acr3901Error {
  return new Acr3901Error('NOT_FOUND', `The card has no ${file}.`, { reason: 'no-key', file });
}

function toPublicKey(key: StoredKey): PublicKey {
  if ('modulus' in key) return { kind: 'rsa', modulus: key.modulus, exponent: key.exponent };
  if (key.algorithm === 'ed25519') return { kind: 'ed25519', point: key.point };
  return { kind: 'ecdsa', curve: key.algorithm as CurveName, point: key.point };
}

/** Makes sure, before any PIN is sent, that the key is one of `algorithms` and can be verified with. */
export function checkKey(file: string, key: StoredKey, algorithms: readonly string[]): PublicKey {
  if (!algorithms.includes(key.algorithm ?? '')) {
    const message = `The key of the card's ${file} is ${key.algorithm ?? 'of an unknown kind'}.`;
    const remedy = `Use a key that is one of ${algorithms.join(', ')}.`;
    throw new Acr3901Error('UNSUPPORTED', message, { remedy });
  }
  try {
    return parsePublicKey(encodePublicKey(toPublicKey(key)));
  } catch (error) {
    throw hasCode(error, 'INVALID_ARGUMENT') ? malformed(file, 'its key is not valid') : error;
  }
}

/** The key of a certificate, which is one of `algorithms`. */
export function certifiedKey(
  file: string,
  certificate: Uint8Array | undefined,
  algorithms: readonly string[],
): CardKey {
  if (!certificate) throw noSuchKey(file);
  const { der, key } = parseCertificate(file, certificate);
  return { key: checkKey(file, key, algorithms), certificate: der };
}

/** The certificate in the selected file, without the padding after it. A file of zeros has none. */
export async function readCertificateFile(
  card: ApduChannel,
  file: string,
  block?: number,
): Promise<Uint8Array | undefined> {
  const length = (start: Uint8Array): number => (start.some(Boolean) ? valueSpan(start, 1).end : 0);
  const content = await readFile(card, file, { length, block });
  return content.length > 0 ? content : undefined;
}

/** A digest as an ECDSA input of exactly `size` bytes: cut, or with zeros in front. */
export function fitDigest(digest: Uint8Array, size: number): Uint8Array {
  const start = digest.subarray(0, size);
  return concatBytes(new Uint8Array(size - start.length), start);
}

import { concatBytes, fromHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { checkBytes } from './der.js';

/** A hash function, as Web Crypto names it. SHA-1 is for what old cards and authorities signed. */
export type HashName = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512';

/** Each function, with the start of its DigestInfo (RFC 8017, section 9.2). */
const HASHES = {
  'SHA-1': { run: sha1, prefix: '3021300906052B0E03021A05000414' },
  'SHA-256': { run: sha256, prefix: '3031300D060960864801650304020105000420' },
  'SHA-384': { run: sha384, prefix: '3041300D060960864801650304020205000430' },
  'SHA-512': { run: sha512, prefix: '3051300D060960864801650304020305000440' },
};

function hashNamed(hash: HashName): (typeof HASHES)[HashName] {
  const names = Object.keys(HASHES);
  if (names.includes(hash)) return HASHES[hash];
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `hash must be one of ${names.join(', ')}, not ${hash}.`,
  );
}

/** What is signed: `data`, or its `digest`. */
export interface Message {
  data?: Uint8Array;
  digest?: Uint8Array;
  /** SHA-256 by default. */
  hash?: HashName;
}

/** Hashes `data`, or checks the length of `digest` and returns it. Exactly one must be given. */
export function digestOf({ data, digest, hash = 'SHA-256' }: Message): Uint8Array {
  const { run } = hashNamed(hash);
  if ((data === undefined) === (digest === undefined))
    throw new Acr3901Error('INVALID_ARGUMENT', 'Give either data or digest.');
  if (digest === undefined) {
    checkBytes('data', data);
    return run(data);
  }
  checkBytes('digest', digest);
  if (digest.length === run.outputLen) return digest;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `A ${hash} digest has ${run.outputLen} bytes, not ${digest.length}.`,
  );
}

/** The DigestInfo of a message: what a card that pads by itself signs with RSA. */
export const digestInfo = (message: Message): Uint8Array =>
  concatBytes(fromHex(hashNamed(message.hash ?? 'SHA-256').prefix), digestOf(message));

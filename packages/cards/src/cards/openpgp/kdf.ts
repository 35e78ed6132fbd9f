// A card that is set up for it holds salted hashes of its codes, and takes nothing else for them.
import { concatBytes, encodeUtf8 } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { transmitOptional } from '../../commands.js';
import { bigEndian, malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { isNotFound } from '../../status.js';

/** Turn each code into the bytes to send. */
export type Encoders = Record<'pin' | 'resetCode', (code: string) => Uint8Array>;

export const PLAIN: Encoders = { pin: encodeUtf8, resetCode: encodeUtf8 };

const FILE = 'key derivation settings (F9)';
const NONE = 0x00;
const ITERATED_AND_SALTED = 0x03;
/** The most that OpenPGP's count can express. */
const MAX_BYTES = 65_011_712;

/** RFC 4880, section 3.7.1.3: the hash of `count` bytes of `unit` over and over, or of one whole. */
function derive(hash: typeof sha256 | typeof sha512, unit: Uint8Array, count: number): Uint8Array {
  const run = concatBytes(...Array<Uint8Array>(256).fill(unit));
  const state = hash.create();
  for (let left = Math.max(count, unit.length); left > 0; left -= run.length)
    state.update(run.subarray(0, left));
  return state.digest();
}

/** Whatever is not understood is an error, since a right PIN in the wrong form spends an attempt. */
export async function readEncoders(card: ApduChannel): Promise<Encoders> {
  const answer = await transmitOptional(card, 'GET DATA', FILE, '00 CA 00 F9 00', isNotFound);
  const objects = answer ? unwrap(FILE, answer, 0xf9) : [];
  const [method, hashId, count, pinSalt, resetSalt] = [0x81, 0x82, 0x83, 0x84, 0x85].map((tag) =>
    valueOfTag(objects, tag),
  );
  if (objects.length === 0 || method?.[0] === NONE) return PLAIN;
  const hash = { 0x08: sha256, 0x0a: sha512 }[hashId?.[0] ?? 0];
  if (method?.[0] !== ITERATED_AND_SALTED || !hash) {
    const message = 'The card wants its PIN derived in an unknown way, so the PIN was not sent.';
    throw new Acr3901Error('UNSUPPORTED', message);
  }
  if (count?.length !== 4 || bigEndian(count) > MAX_BYTES || !pinSalt?.length)
    throw malformed(FILE, 'its count or salt is missing or out of range');
  const salted = (salt: Uint8Array) => (code: string) =>
    derive(hash, concatBytes(salt, encodeUtf8(code)), bigEndian(count));
  return { pin: salted(pinSalt), resetCode: salted(resetSalt?.length ? resetSalt : pinSalt) };
}

import { decodeFrame, encodeFrame, type Frame } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { aes, BLOCK } from './cipher.js';

const FROM_HOST = 0x72;
const FROM_READER = 0x22;

/** Encrypts a command. The filler is 00, as in the maker's libraries; the manual says FF. */
export function seal(sessionKey: Uint8Array, frame: Frame): Frame {
  const inner = encodeFrame(frame);
  const padded = new Uint8Array(Math.ceil(inner.length / BLOCK) * BLOCK);
  padded.set(inner);
  return { type: FROM_HOST, payload: aes(sessionKey).encrypt(padded, padded) };
}

/** Decrypts a reply and checks its inner checksum. Undefined if the frame came in the clear. */
export function unseal(sessionKey: Uint8Array, { type, payload }: Frame): Frame | undefined {
  if (type !== FROM_READER) return undefined;
  if (payload.length % BLOCK) {
    throw new Acr3901Error('PROTOCOL', 'A frame has the wrong length.');
  }
  return decodeFrame(aes(sessionKey).decrypt(payload));
}

import { checkInteger, decodeFrame, type Frame, xorChecksum } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { aes, BLOCK } from './cipher.js';

enum Envelope {
  FromHost = 0x72,
  FromReader = 0x22,
}

/** Making and collecting a buffer costs about as much as encrypting it. */
const scratch = new Uint8Array(65536);

/** Encrypts a command. The filler is 00, as in the maker's libraries; the manual says FF. */
export function seal(sessionKey: Uint8Array, frame: Frame): Frame {
  const { type, payload } = frame;
  // The frame is laid out here, since encodeFrame would cost a second buffer.
  const length = checkInteger("A frame's length", payload.length, 0, 0xfffe) + 1;
  const padded = new Uint8Array(Math.ceil((3 + length) / BLOCK) * BLOCK);
  padded.set([type, length, length >> 8]);
  padded.set(payload, 3);
  padded[3 + payload.length] = xorChecksum(padded);
  return { type: Envelope.FromHost, payload: aes(sessionKey).encrypt(padded, padded) };
}

/** Decrypts a reply and checks its inner checksum. Undefined if the frame came in the clear. */
export function unseal(sessionKey: Uint8Array, { type, payload }: Frame): Frame | undefined {
  if (type !== Envelope.FromReader) return undefined;
  if (payload.length % BLOCK) {
    throw new Acr3901Error('PROTOCOL', 'An encrypted frame has the wrong length for the cipher.');
  }
  return decodeFrame(aes(sessionKey).decrypt(payload, scratch.subarray(0, payload.length)));
}

import { toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { cbc } from '@noble/ciphers/aes.js';

export const BLOCK = 16;
const ZERO_IV = new Uint8Array(BLOCK);

/** AES-128-CBC as the reader uses it: a zero IV for every message, and no padding. */
export function aes(key: Uint8Array): {
  encrypt(data: Uint8Array, into?: Uint8Array): Uint8Array;
  decrypt(data: Uint8Array, into?: Uint8Array): Uint8Array;
} {
  return cbc(key, ZERO_IV, { disablePadding: true });
}

/** A private copy of a master key given as bytes or hex, checked for length. */
export function toMasterKey(key: Uint8Array | string): Uint8Array {
  const bytes = toBytes(key);
  if (bytes.length === BLOCK) return bytes;
  throw new Acr3901Error('INVALID_ARGUMENT', `A master key has 16 bytes, not ${bytes.length}.`);
}

/** The key that readers leave the factory with. */
export function defaultMasterKey(): Uint8Array {
  return new Uint8Array(BLOCK).fill(0xff);
}

export function checkRandom(random: Uint8Array): Uint8Array {
  if (random.length === BLOCK) return random;
  throw new Acr3901Error(
    'PROTOCOL',
    `The challenge has the wrong length: ${random.length} bytes, not 16.`,
    { remedy: 'Check that the device is an ACR3901U-S1.' },
  );
}

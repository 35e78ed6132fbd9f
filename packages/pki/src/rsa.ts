import { concatBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { pow } from '@noble/curves/abstract/modular.js';
import { bitLen, bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { digestInfo, type Message } from './hash.js';
import { isUsableRsaKey, type RsaPublicKey } from './public-key.js';

/**
 * The block that an RSA signature was made from (RSAVP1 of RFC 8017), for schemes that carry their
 * message in it. It is `undefined` if the signature does not fit the key, or the key is unusable.
 */
export function recoverRsaBlock(key: RsaPublicKey, signature: Uint8Array): Uint8Array | undefined {
  if (!isUsableRsaKey(key)) return undefined;
  const [n, e, s] = [key.modulus, key.exponent, signature].map(bytesToNumberBE);
  const size = Math.ceil(bitLen(n) / 8);
  return signature.length === size && s < n ? numberToBytesBE(pow(s, e, n), size) : undefined;
}

/** The PKCS #1 v1.5 block of `size` bytes for a message: what a card that does not pad signs. */
export function pkcs1Block(message: Message, size: number): Uint8Array {
  const info = digestInfo(message);
  const padding = size - info.length - 3;
  if (padding < 8)
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `An RSA key of ${size} bytes is too short for this hash.`,
    );
  return concatBytes([0, 1], new Uint8Array(padding).fill(0xff), [0], info);
}

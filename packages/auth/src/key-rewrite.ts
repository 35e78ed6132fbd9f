import { concatBytes } from '@acr3901/codec';
import { aes, checkRandom, toMasterKey } from './cipher.js';

/**
 * The 32 bytes that replace the master key. The manual calls them CBC, but its example encrypts
 * the blocks separately. Chained, they would be accepted and store a key that nobody chose.
 */
export function encryptKeyRewrite(
  oldKey: Uint8Array,
  newKey: Uint8Array,
  random: Uint8Array,
): Uint8Array {
  const key = toMasterKey(oldKey);
  return concatBytes(aes(key).encrypt(checkRandom(random)), aes(key).encrypt(toMasterKey(newKey)));
}

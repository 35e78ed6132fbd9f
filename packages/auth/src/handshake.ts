import { concatBytes, equalBytes, randomBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { aes, BLOCK, checkRandom, toMasterKey } from './cipher.js';

export interface Handshake {
  /** The payload of frame 71. Sending it spends one of the reader's attempts if the key is wrong. */
  readonly proof: Uint8Array;
  /** Checks the payload of frame 21 and returns the session key, or throws `AUTH_FAILED`. */
  finish(readerProof: Uint8Array): Uint8Array;
}

/** Answers the payload of frame 20. Pass `hostRandom` only to reproduce a recording. */
export function answerChallenge(
  masterKey: Uint8Array,
  challenge: Uint8Array,
  hostRandom: Uint8Array = randomBytes(BLOCK),
): Handshake {
  const key = toMasterKey(masterKey);
  const readerRandom = aes(key).decrypt(checkRandom(challenge));
  return {
    // A decryption, not a slip: the reader only ever encrypts during the handshake.
    proof: aes(key).decrypt(concatBytes(checkRandom(hostRandom), readerRandom)),
    finish(readerProof) {
      if (!equalBytes(readerProof, aes(key).encrypt(hostRandom))) {
        throw new Acr3901Error(
          'AUTH_FAILED',
          'The reader did not prove that it has the master key.',
          { remedy: 'Check that it is your reader.' },
        );
      }
      return concatBytes(readerRandom.subarray(0, 8), hostRandom.subarray(0, 8));
    },
  };
}

import { Acr3901Error } from '@acr3901/types';

/** Bytes from the platform's secure source. Without one it throws: a guessable nonce is worse. */
export function randomBytes(length: number): Uint8Array {
  if (typeof globalThis.crypto?.getRandomValues === 'function') {
    return globalThis.crypto.getRandomValues(new Uint8Array(length));
  }
  throw new Acr3901Error('UNSUPPORTED', 'This platform has no crypto.getRandomValues.', {
    reason: 'no-random',
    remedy:
      'On React Native, install react-native-get-random-values and import it before anything else.',
  });
}

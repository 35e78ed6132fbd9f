// React Native has no TextDecoder, and jsdom no TextEncoder.
import { utf8fromStringLoose, utf8toStringLoose } from '@exodus/bytes/utf8.js';

/** The UTF-8 of `text`. Half of a surrogate pair becomes U+FFFD. */
export const encodeUtf8 = (text: string): Uint8Array => utf8fromStringLoose(text);

/** Reads UTF-8. What is not valid becomes U+FFFD. */
export const decodeUtf8 = (bytes: ArrayLike<number>): string =>
  utf8toStringLoose(new Uint8Array(bytes));

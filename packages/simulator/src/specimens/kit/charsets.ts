import { encodeUtf8 } from '@acr3901/codec';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';

export interface Charset {
  name: string;
  /** Undefined if the text has a character that the set lacks. */
  encode(text: string): Uint8Array | undefined;
}

/** From an encoder that throws. Its tables are built on first use. */
export const charset = (name: string, encoder: () => (text: string) => Uint8Array): Charset => ({
  name,
  encode(text) {
    const encode = encoder();
    try {
      return encode(text);
    } catch {
      return undefined;
    }
  },
});

export const codePage = (name: string): Charset =>
  charset(name, () => createSinglebyteEncoder(name.toLowerCase()));

export const UTF8: Charset = { name: 'UTF-8', encode: encodeUtf8 };

export const ASCII: Charset = {
  name: 'ASCII',
  encode: (text) => (/^[ -~]*$/.test(text) ? encodeUtf8(text) : undefined),
};

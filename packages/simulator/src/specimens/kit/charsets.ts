import { encodeUtf8 } from '@acr3901/codec';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import type { Charset } from '../../validator.js';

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

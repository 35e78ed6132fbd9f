import { encodeUtf8 } from '@acr3901/codec';

// Controls, line breaks, and the invisible and direction marks. Hermes may lack \p{…}.
const UNPRINTABLE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
  /[\0-\x1f\x7f-\x9f\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u206f\ufeff\ufff9-\ufffb]|\udb40[\udc00-\udc7f]/g;

/** Text from the other side ends up in logs and terminals, where control characters do harm. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, '?');

/** As many whole characters as fit in `size` bytes of UTF-8. */
export function encodeWithin(text: string, size: number): Uint8Array {
  const bytes = encodeUtf8(text.slice(0, size + 1));
  let end = size;
  while ((bytes[end] & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}

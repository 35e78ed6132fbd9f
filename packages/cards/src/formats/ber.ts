import { parseTlv, type Tlv } from '@acr3901/iso7816';
import { bigEndian, malformed } from '../fields.js';

function level(file: string, bytes: Uint8Array): Tlv[] {
  try {
    return parseTlv(bytes, { flat: true });
  } catch {
    // Not as a cause: a length that the parser quotes may be misread personal data.
    throw malformed(file, 'its tags and lengths do not add up');
  }
}

/**
 * The objects in `bytes`, with each of `templates` in turn replaced by what it holds. Nothing else
 * is opened, since cards put plain bytes under tags that claim to be constructed.
 */
export function unwrap(file: string, bytes: Uint8Array, ...templates: number[]): Tlv[] {
  return templates.reduce(
    (objects, template) =>
      objects.flatMap((object) => (object.tag === template ? level(file, object.value) : object)),
    level(file, bytes),
  );
}

/** The value of the first of `objects` with this tag. */
export const valueOfTag = (objects: Tlv[], tag: number): Uint8Array | undefined =>
  objects.find((object) => object.tag === tag)?.value;

/** Where the value lies whose length starts at `at`, for data of which only the start was read. */
export function valueSpan(bytes: Uint8Array, at: number): { start: number; end: number } {
  const isLong = bytes[at] >= 0x80;
  const start = at + 1 + (isLong ? bytes[at] - 0x80 : 0);
  if (start > bytes.length) return { start, end: Infinity };
  return { start, end: start + (isLong ? bigEndian(bytes.subarray(at + 1, start)) : bytes[at]) };
}

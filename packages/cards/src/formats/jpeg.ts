export const startsJpeg = (bytes: Uint8Array): boolean => bytes[0] === 0xff && bytes[1] === 0xd8;

/**
 * The length of the JPEG at the start of `bytes`, if its end is among them. Segments are jumped
 * over, since one may hold the bytes of the end marker.
 */
export function jpegLength(bytes: Uint8Array): number | undefined {
  for (let at = 2; at + 1 < bytes.length; ) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff) at++;
    else if (marker === 0xd9) return at + 2;
    else if (marker <= 0x01 || (marker >= 0xd0 && marker <= 0xd7)) at += 2;
    else if (at + 3 < bytes.length) at += 2 + bytes[at + 2] * 256 + bytes[at + 3];
    else break;
  }
  return undefined;
}

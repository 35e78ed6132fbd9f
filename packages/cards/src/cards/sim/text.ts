import { utf16 } from '../../fields.js';

const GSM_ALPHABET =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?' +
  '¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà';

const ESCAPE = 0x1b;
const ESCAPED: Record<number, string> = {
  0x14: '^',
  0x28: '{',
  0x29: '}',
  0x2f: '\\',
  0x3c: '[',
  0x3d: '~',
  0x3e: ']',
  0x40: '|',
  0x65: '€',
};

/** Bytes from 80 on count from `base`, where the text has one. */
function gsmText(bytes: Uint8Array, base?: number): string {
  return Array.from(bytes, (byte, i) => {
    if (byte === ESCAPE) return '';
    if (byte >= 0x80)
      return base === undefined ? '\uFFFD' : String.fromCharCode(base + byte - 0x80);
    return (bytes[i - 1] === ESCAPE && ESCAPED[byte]) || GSM_ALPHABET[byte];
  }).join('');
}

/** Text in any of the four codings of ETSI TS 102 221, annex A. */
export function simText(bytes: Uint8Array): string {
  const [coding, count, high, low] = bytes;
  if (coding === 0x80) return utf16(bytes.subarray(1)).split('\uFFFF')[0];
  if (coding === 0x81) return gsmText(bytes.subarray(3, 3 + count), high * 128);
  if (coding === 0x82) return gsmText(bytes.subarray(4, 4 + count), high * 256 + low);
  const end = bytes.indexOf(0xff);
  // Zero is "@", but some cards pad with it in place of FF.
  return end < 0 ? gsmText(bytes).replace(/@+$/, '') : gsmText(bytes.subarray(0, end));
}

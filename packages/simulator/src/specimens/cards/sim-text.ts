import { bigEndian, join } from '../../bytes.js';

const ESCAPE = 0x1b;
/** The GSM default alphabet, in the order of its codes. */
const ALPHABET =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?' +
  '¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà';
const ESCAPED: Record<string, number> = {
  '^': 0x14,
  '{': 0x28,
  '}': 0x29,
  '\\': 0x2f,
  '[': 0x3c,
  '~': 0x3d,
  ']': 0x3e,
  '|': 0x40,
  '€': 0x65,
};

function plainCode(unit: string): number | undefined {
  const code = ALPHABET.indexOf(unit);
  return code < 0 || code === ESCAPE ? undefined : code;
}

function inAlphabet(units: string[]): Uint8Array | undefined {
  const codes = units.flatMap((unit) =>
    unit in ESCAPED ? [ESCAPE, ESCAPED[unit]] : plainCode(unit),
  );
  return codes.includes(undefined) ? undefined : Uint8Array.from(codes as number[]);
}

/** Codings 81 and 82: the alphabet, and 128 characters from a base. */
function inWindow(units: string[]): Uint8Array | undefined {
  const foreign = units
    .filter((unit) => plainCode(unit) === undefined)
    .map((unit) => unit.charCodeAt(0));
  const [lowest, highest] = [Math.min(...foreign), Math.max(...foreign)];
  if (highest - lowest > 127) return undefined;
  const isAligned = highest < 0x8000 && lowest >> 7 === highest >> 7;
  const base = isAligned ? lowest & ~127 : lowest;
  const codes = units.map((unit) => plainCode(unit) ?? 0x80 + unit.charCodeAt(0) - base);
  return isAligned
    ? join([0x81, codes.length, base >> 7], codes)
    : join([0x82, codes.length], bigEndian(base, 2), codes);
}

/** A name in the plainest of a SIM's codings that fits `room`, or else in the shortest. */
export function encodeName(text: string, room: number): Uint8Array {
  const units = text.split('');
  const wide = join('80', ...units.map((unit) => bigEndian(unit.charCodeAt(0), 2)));
  return inAlphabet(units) ?? (wide.length <= room ? wide : (inWindow(units) ?? wide));
}

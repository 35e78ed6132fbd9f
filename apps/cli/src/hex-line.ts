import { fromHex } from '@acr3901/codec';
import type { Acr3901Error } from '@acr3901/types';
import { PlacedError, usageError } from './failure.js';

/** Only what cannot be part of a secret is named, since it is often invisible. */
function complaint(character: string): string {
  if (/[\da-f]/i.test(character)) return 'This group has an odd number of hex digits.';
  if (character === '\0') return 'A zero byte: the file is not text, or mixes two encodings.';
  if (character === '\\') return 'A "\\" continues a line only at its end.';
  if (character === ';') return 'A ";" starts a comment only in a script of --format acs; use "#".';
  if (/[ -~]/.test(character)) return 'This is not a hex digit.';
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return `This is not a hex digit, but the character U+${code}. Type the line again.`;
}

/** Reads one line of a file as hex. A fault names its line and column. */
export function readHexLine(source: string, line: number, text: string): Uint8Array {
  try {
    return fromHex(text);
  } catch (cause) {
    const { offset = 0 } = cause as Acr3901Error;
    const [character] = text.slice(offset, offset + 2);
    throw new PlacedError(source, { line, column: offset + 1 }, usageError(complaint(character)));
  }
}

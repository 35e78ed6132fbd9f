import { fromHex, hexNumber } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { atPosition } from './position.js';

/** Only what cannot be part of a secret is named, since it is often invisible. */
function describeBadCharacter(character: string): string {
  if (/[\da-f]/i.test(character)) return 'This group has an odd number of hex digits.';
  if (character === '\0') {
    return 'A zero byte: the text is UTF-32, or UTF-16 with no byte-order mark, or mixes two encodings. Save it as UTF-8.';
  }
  if (character === '\ufffd')
    return 'This character is in an unknown encoding. Save the text as UTF-8.';
  if (character === '\\') return 'A "\\" continues a line only at its end.';
  if (/[ -~]/.test(character)) return 'This is not a hex digit.';
  const code = hexNumber(character.codePointAt(0) ?? 0, 4);
  return `This is not a hex digit, but the character U+${code}. Type the line again.`;
}

/**
 * Reads one line of a text file as hex. A fault names its `source`, `line` and `column`.
 * @example parseHexLine('00 A4', { source: 'notes.txt', line: 3 })
 */
export function parseHexLine(text: string, origin: { source: string; line: number }): Uint8Array {
  const { source, line } = origin;
  try {
    return fromHex(text);
  } catch (error) {
    const { offset = 0 } = error as Acr3901Error;
    const [character] = text.slice(offset, offset + 2);
    const fault = new Acr3901Error('INVALID_ARGUMENT', describeBadCharacter(character));
    throw atPosition(source, { line, column: offset + 1 }, fault);
  }
}

import { toHex } from './hex.js';

export interface HexRowOptions {
  /** The address of the first byte. Rows begin at multiples of 16 all the same. Default 0. */
  start?: number;
  /** The width of an address. Default 4, or more if the last address needs it. */
  digits?: number;
  /** Tells the bytes to show as `**`. */
  isHidden?(address: number): boolean;
}

const ROW = 16;

/**
 * A number in upper-case hex, padded with zeros.
 * @example hexNumber(0x40, 4) // '0040'
 */
export const hexNumber = (value: number, digits = 2): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

/** From the space to `~`: no control character, so no escape sequence. */
export const isPrintableAscii = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

/** Bytes as text that is safe to show anywhere: all but printable ASCII becomes a dot. */
export const toAscii = (bytes: ArrayLike<number>): string =>
  Array.from(bytes, (byte) => (isPrintableAscii(byte) ? String.fromCharCode(byte) : '.')).join('');

/**
 * Lines of an address, 16 bytes in hex, and the same as text.
 * @example hexRows(fromHex('48 69'), { start: 0x40 }) // ['0040  48 69 …  |Hi …|']
 */
export function hexRows(bytes: ArrayLike<number>, options: HexRowOptions = {}): string[] {
  const { start = 0, isHidden } = options;
  const end = start + bytes.length;
  const digits = options.digits ?? hexNumber(end - 1, 4).length;
  const cell = (address: number): [hex: string, text: string] => {
    if (address < start || address >= end) return ['  ', ' '];
    const byte = [bytes[address - start]];
    return isHidden?.(address) ? ['**', '*'] : [toHex(byte), toAscii(byte)];
  };
  const rows: string[] = [];
  for (let row = start - (start % ROW); row < end && start < end; row += ROW) {
    const cells = Array.from({ length: ROW }, (_, i) => cell(row + i));
    const [hex, text] = [cells.map(([pair]) => pair), cells.map(([, character]) => character)];
    rows.push(`${hexNumber(row, digits)}  ${hex.join(' ')}  |${text.join('')}|`);
  }
  return rows;
}

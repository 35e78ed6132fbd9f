import { hexNumber, isPrintableAscii, splitBytes, toAscii, toHex } from '@acr3901/codec';
import { READER_CLASS } from './apdu.js';
import { parseTlv, type Tlv } from './tlv.js';

/** A BER-TLV object for people. */
export interface NamedTlv extends Tlv {
  name?: string;
  /** Absent if the value holds no objects. */
  children?: NamedTlv[];
}

const GET_CHALLENGE = 0x84;
const LINE_WIDTH = 80;

/** Application tags mean the same everywhere. */
const NAMES: Record<number, string> = {
  0x4f: 'Application identifier',
  0x50: 'Application label',
  0x53: 'Discretionary data',
  0x61: 'Application template',
  0x62: 'File control parameters',
  0x64: 'File management data',
  0x6f: 'File control information',
  0x5f20: 'Cardholder name',
  0x5f24: 'Expiry date',
  0x5f2d: 'Language',
  0x5f50: 'URL',
  0x7f49: 'Public key',
};
/** These hold only inside file control data. */
const FILE_CONTROL: Record<number, string> = {
  0x80: 'File size',
  0x81: 'Total size',
  0x82: 'File descriptor',
  0x83: 'File identifier',
  0x84: 'DF name',
  0x88: 'Short file identifier',
  0x8a: 'Life cycle status',
  0xa5: 'Proprietary data',
};

function named(objects: Tlv[], parent?: number): NamedTlv[] {
  return objects.map(({ tag, value, children }) => ({
    tag,
    name: (parent === 0x62 || parent === 0x6f ? FILE_CONTROL[tag] : undefined) ?? NAMES[tag],
    value,
    // Zeros under a constructed tag parse as filler, and would not be shown.
    children: children && (children[0] || !value.length) ? named(children, tag) : undefined,
  }));
}

/**
 * The BER-TLV objects in a card's data, with the names of the common tags. It finds none in what
 * would parse only by chance: blank files and, given the `command`, memory and random bytes.
 */
export function explainTlv(data: Uint8Array, command?: Uint8Array): NamedTlv[] {
  if (command?.[0] === READER_CLASS || command?.[1] === GET_CHALLENGE) return [];
  // Cards start tags with FF more often than they put it between objects.
  for (const ffTags of [true, false]) {
    try {
      const objects = parseTlv(data, { ffTags });
      if (objects.some(({ value }) => value.length > 0)) return named(objects);
    } catch {
      // Not TLV when read this way.
    }
  }
  return [];
}

/**
 * Draws objects as an indented tree of tags, names, lengths and values. Text is quoted only if all
 * of it is printable ASCII, so the lines are safe to show.
 * @example formatTlv(parseTlv('70 04 50 02 48 69')) // ['70 (4)', '  50 (2)  48 69  "Hi"']
 */
export function formatTlv(objects: readonly NamedTlv[]): string[] {
  const draw = ({ tag, name, value, children }: NamedTlv, indent: string): string[] => {
    const head = [indent + hexNumber(tag), name, `(${value.length})`].filter(Boolean).join(' ');
    const inner = `${indent}  `;
    if (children?.length) return [head, ...children.flatMap((child) => draw(child, inner))];
    const rows = splitBytes(value, 16).map((row) => toHex(row, ' '));
    if (value.length > 1 && value.every(isPrintableAscii))
      rows.push(JSON.stringify(toAscii(value)));
    const whole = [head, ...rows].join('  ');
    return whole.length < LINE_WIDTH ? [whole] : [head, ...rows.map((row) => inner + row)];
  };
  return objects.flatMap((object) => draw(object, ''));
}

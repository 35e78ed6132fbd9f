// Addresses and bytes as people type and paste them, often from a hex dump.
import { fromHex, numberedLines } from '@acr3901/codec';
import { invalid } from './arguments.js';
import { rowAddress } from './dump-text.js';

/**
 * Reads an address, a length or the like: decimal, or hex after `0x`. A dump shows hex without the
 * `0x`, so a number such as `0040` is refused. `name` begins the error's message.
 */
export function parseAddress(text: string, name = 'The address'): number {
  if (/^(0x[\da-f]+|0*\d|[1-9]\d+)$/i.test(text)) return Number(text);
  const digits = /^0*([\da-f]{1,8})$/i.exec(text)?.[1];
  if (digits && /^\d+$/.test(digits)) {
    throw invalid(`${name} ${text} could be hex or decimal.`, {
      reason: 'ambiguous-number',
      remedy: `Write 0x${digits} for hex, or ${digits} for decimal.`,
    });
  }
  throw invalid(`${name} must be a decimal number, or hex after 0x.`, {
    remedy: digits && `If it is hex, write 0x${digits}.`,
  });
}

/** An address that no one would take for data: `40: 41`, `0080:41` or `0080  41`. */
const SET_APART = /^\s*(\w+:\s|0\w+0(:|\s\s))/;

/** Bytes may be grouped in any way, so a long first group alone does not make a row of a dump. */
function isDumpRow(line: string, target: number): boolean {
  const row = rowAddress(line);
  if (!row) return false;
  const namesTarget = row.address === target || row.address === target - (target % 16);
  return namesTarget || SET_APART.test(line);
}

/**
 * Reads the hex to be written at `address`, as `fromHex` does, but refuses a row of a dump, whose
 * own address would be written as data.
 */
export function parseWriteData(text: string, address: number): Uint8Array {
  for (const [line, content] of numberedLines(text)) {
    if (!isDumpRow(content, address)) continue;
    throw invalid('The hex starts with an address, like a row of a dump.', {
      line,
      reason: 'dump-row',
      remedy: 'Give only the bytes. If those digits are data, write them in pairs.',
    });
  }
  return fromHex(text);
}

import { toHex } from '@acr3901/codec';
import type { Region } from '@acr3901/memory-cards';
import { isPrintableAscii } from '../../output.js';

type Span = Pick<Region, 'address' | 'length'>;

export const hex = (value: number, digits = 2): string =>
  `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;

export const range = ({ address, length }: Span, digits = 2): string =>
  length > 1
    ? `${hex(address, digits)}-${hex(address + length - 1, digits)}`
    : hex(address, digits);

export const regionList = (regions: readonly Region[]): string =>
  regions.map((region) => `${region.name} (${range(region)})`).join(', ');

export const overlaps = (a: Span, b: Span): boolean =>
  a.address < b.address + b.length && b.address < a.address + a.length;

/** Joins ascending addresses into runs. */
export function spansOf(addresses: number[]): Span[] {
  const spans: { address: number; length: number }[] = [];
  for (const address of addresses) {
    const last = spans.at(-1);
    if (last && last.address + last.length === address) last.length++;
    else spans.push({ address, length: 1 });
  }
  return spans;
}

function digitsFor(regions: readonly Region[]): number {
  const end = Math.max(...regions.map(({ address, length }) => address + length));
  return end > 0x10000 ? 5 : 4;
}

export function regionTable(regions: readonly Region[]): string[] {
  const digits = digitsFor(regions);
  return regions.map(
    (region) =>
      `  ${range(region, digits).padEnd(2 * digits + 7)}${region.kind.padEnd(10)}${region.name}`,
  );
}

/** Rows of 16 bytes, each naming the regions that begin in it. Only printable ASCII is shown. */
export function hexDump(
  start: number,
  data: Uint8Array,
  regions: readonly Region[],
  masked: readonly Region[],
): string[] {
  const digits = digitsFor(regions);
  const shown = regions.filter((region) =>
    overlaps(region, { address: start, length: data.length }),
  );
  const lines: string[] = [];
  for (let row = start - (start % 16); row < start + data.length; row += 16) {
    const cells = Array.from({ length: 16 }, (_, i): [string, string] => {
      const byte = data[row + i - start];
      if (byte === undefined) return ['  ', ' '];
      if (masked.some((region) => overlaps(region, { address: row + i, length: 1 })))
        return ['**', '*'];
      return [toHex([byte]), isPrintableAscii(byte) ? String.fromCharCode(byte) : '.'];
    });
    const names = shown
      .filter(({ address }) => Math.max(address, start) >> 4 === row >> 4)
      .map(({ name }) => name);
    const bytes = cells.map(([pair]) => pair).join(' ');
    const text = cells.map(([, character]) => character).join('');
    lines.push(`${hex(row, digits).slice(2)}  ${bytes}  |${text}|  ${names.join(', ')}`.trimEnd());
  }
  return lines;
}

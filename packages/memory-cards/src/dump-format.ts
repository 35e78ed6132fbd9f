import { hexNumber, hexRows } from '@acr3901/codec';
import { holds, type Region, regionsIn, type Span } from './map.js';

/** Options of `formatMemory`. */
export interface FormatMemoryOptions {
  /** The address of the first byte. Default 0. */
  address?: number;
  /** Cells to show as `**`. */
  masked?: readonly Span[];
}

/**
 * Rows of hex and text, each naming the regions that begin in it. `parseDump` reads them back.
 * @example formatMemory(await card.read(0, card.size), card.map.regions).join('\n')
 */
export function formatMemory(
  data: Uint8Array,
  regions: readonly Region[],
  options: FormatMemoryOptions = {},
): string[] {
  const { address: start = 0, masked = [] } = options;
  const last = Math.max(0, ...regions.map(({ address, length }) => address + length - 1));
  // With a leading zero, no address that is copied from here can pass for a decimal number.
  const digits = Math.max(4, hexNumber(last).length + 1);
  const isHidden = (address: number): boolean => masked.some((span) => holds(span, address));
  const shown = regionsIn(regions, { address: start, length: data.length });
  return hexRows(data, { start, digits, isHidden }).map((row, i) => {
    const begun = shown.filter(({ address }) => Math.max(address, start) >> 4 === (start >> 4) + i);
    return `${row}  ${begun.map(({ name }) => name).join(', ')}`.trimEnd();
  });
}

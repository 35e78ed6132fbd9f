import { hexNumber } from '@acr3901/codec';
import type { Region, Span } from '@acr3901/memory-cards';

export const hex = (value: number, digits = 2): string => `0x${hexNumber(value, digits)}`;

export const range = ({ address, length }: Span, digits = 2): string =>
  length > 1
    ? `${hex(address, digits)}-${hex(address + length - 1, digits)}`
    : hex(address, digits);

export const regionList = (regions: readonly Region[]): string =>
  regions.map((region) => `${region.name} (${range(region)})`).join(', ');

export function regionTable(regions: readonly Region[]): string[] {
  const digits = regions.some(({ address, length }) => address + length > 0x10000) ? 5 : 4;
  return regions.map(
    (region) =>
      `  ${range(region, digits).padEnd(2 * digits + 7)}${region.kind.padEnd(10)}${region.name}`,
  );
}

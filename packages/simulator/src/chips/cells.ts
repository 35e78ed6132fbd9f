import { splitBytes } from '@acr3901/codec';

/** Erased EEPROM. */
export function blank(size: number): Uint8Array {
  return new Uint8Array(size).fill(0xff);
}

/** Bits count from the least significant bit of the first byte. */
export function bitIsSet(cells: Uint8Array, bit: number): boolean {
  return (cells[bit >> 3] & (1 << (bit & 7))) !== 0;
}

export function clearBit(cells: Uint8Array, bit: number): void {
  cells[bit >> 3] &= ~(1 << (bit & 7));
}

/** Clears the first 1 among a counter's `bits`. False if there was none left. */
export function spendFirstBit(counter: Uint8Array, bits = counter.length * 8): boolean {
  for (let bit = 0; bit < bits; bit++) {
    if (bitIsSet(counter, bit)) {
      clearBit(counter, bit);
      return true;
    }
  }
  return false;
}

/** Clears the highest 1 of a one-byte counter. False if there was none left. */
export function spendTopBit(counter: Uint8Array): boolean {
  if (counter[0] === 0) return false;
  clearBit(counter, 31 - Math.clz32(counter[0]));
  return true;
}

export function readEach(
  address: number,
  length: number,
  read: (address: number) => number,
): Uint8Array {
  return Uint8Array.from({ length }, (_, i) => read(address + i));
}

/**
 * The write cycles into which the reader cuts a write. Whether a real one cuts at page boundaries
 * or merely counts bytes is unknown. Counting is the harsher: what works here works with both.
 */
export function writeCycles(
  address: number,
  data: Uint8Array,
  selectedPage: number,
): { start: number; bytes: Uint8Array }[] {
  return splitBytes(data, selectedPage).map((bytes, i) => ({
    start: address + i * selectedPage,
    bytes,
  }));
}

/** Where byte `offset` of a write cycle lands: the address never leaves the page it began in. */
export function wrapInPage(start: number, offset: number, page: number): number {
  return start - (start % page) + ((start + offset) % page);
}

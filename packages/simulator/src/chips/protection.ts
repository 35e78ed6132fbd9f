import { bitIsSet, blank, clearBit } from './cells.js';

/** The main memory of types 05 and 06, whose first bytes each have a one-way protection bit. */
export class ProtectedMemory {
  readonly memory: Uint8Array;
  /** A 0 bit freezes its byte. A new chip has none, so even its ATR can be overwritten. */
  readonly protection: Uint8Array;

  constructor(size: number, protectable: number, header: readonly number[]) {
    this.memory = blank(size);
    this.memory.set(header);
    // The application identifier that blank cards come with.
    this.memory.set([0xd2, 0x76, 0x00, 0x00, 0x04, 0x00], 0x15);
    this.protection = blank(protectable / 8);
  }

  isWritable(address: number): boolean {
    return address >= this.protection.length * 8 || bitIsSet(this.protection, address);
  }

  write(address: number, data: Uint8Array): void {
    data.forEach((byte, i) => {
      if (this.isWritable(address + i)) this.memory[address + i] = byte;
    });
  }

  /** Freezes the bytes that hold what `expected` says, and skips the others without a word. */
  protect(address: number, expected: Uint8Array): void {
    expected.forEach((byte, i) => {
      if (this.memory[address + i] === byte) clearBit(this.protection, address + i);
    });
  }
}

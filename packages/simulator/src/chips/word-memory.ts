import { readEach } from './cells.js';
import { type Command, ensure, ensureRange, ok, SW, status } from './command.js';

/** What the chip allows at one address, at this moment. */
export interface Rights {
  read: boolean;
  write: boolean;
  erase: boolean;
}

/**
 * The memory of types 08 and 09. A write only clears bits, an erase sets a 16-bit word, hidden
 * bytes read as `FF`, and whatever is not allowed still answers `90 00`.
 */
export class WordMemory {
  readonly #memory: Uint8Array;
  readonly #rights: (address: number) => Rights;

  constructor(memory: Uint8Array, rights: (address: number) => Rights) {
    this.#memory = memory;
    this.#rights = rights;
  }

  write(address: number, value: number): void {
    if (this.#rights(address).write) this.#memory[address] &= value;
  }

  /** Runs a read, a write or a word erase. */
  run({ ins, address, length, data }: Command): Uint8Array {
    const memory = this.#memory;
    switch (ins) {
      case 0xb0:
        ensureRange(address, length, memory.length);
        return ok(readEach(address, length, (at) => (this.#rights(at).read ? memory[at] : 0xff)));
      case 0xd0:
        ensureRange(address, length, memory.length);
        // Rights are judged byte by byte: data that clears a zone's write bit shuts out the rest.
        for (const [i, byte] of data.entries()) this.write(address + i, byte);
        return ok();
      case 0xd2:
        ensure(length === 0, SW.WRONG_LENGTH);
        ensureRange(address, 1, memory.length);
        if (this.#rights(address).erase) memory.fill(0xff, address & ~1, (address | 1) + 1);
        return ok();
      default:
        return status(SW.UNKNOWN_INS);
    }
  }
}

/** The first two bits of an application zone, which any data written there overwrites. */
export const ZONE_WRITABLE = 0x01;
export const ZONE_READABLE = 0x02;

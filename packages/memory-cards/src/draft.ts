import { checkRange } from './arguments.js';
import type { Change, Dump } from './image.js';
import { holds, type MemoryMap, type Region, spansOf } from './map.js';

/** A card's memory as it was read, and the edits that are not yet written. */
export interface MemoryDraft {
  readonly map: MemoryMap;
  /** The card without the edits. Change it only through `edit`. */
  readonly data: Uint8Array;
  /** Zones that may be closed, so that `data` is not what they hold. */
  readonly unreadable: readonly Region[];
  /** The new value at each address that differs from `data`. */
  readonly edits: ReadonlyMap<number, number>;
  /** The region that holds an address. One outside the card throws. */
  regionAt(address: number): Region;
  /** Whether the cell is write-protected. */
  isProtected(address: number): boolean;
  /** Codes and closed zones are never shown. */
  isHidden(address: number): boolean;
  /** True for a data cell that is neither protected nor hidden. */
  isEditable(address: number): boolean;
  /** The edit if there is one, or else what was read. */
  valueAt(address: number): number;
  /** Returns how many of the bytes differ in cells that cannot be edited, and were left out. */
  edit(start: number, bytes: ArrayLike<number>): number;
}

export class Draft implements MemoryDraft {
  readonly map: MemoryMap;
  readonly data: Uint8Array;
  readonly unreadable: readonly Region[];
  readonly #edits = new Map<number, number>();
  readonly #protected: Set<number>;

  constructor(map: MemoryMap, { data, unreadable }: Dump, protectedAddresses: number[]) {
    this.map = map;
    this.data = data;
    this.unreadable = unreadable;
    this.#protected = new Set(protectedAddresses);
  }

  get [Symbol.toStringTag](): string {
    return 'MemoryDraft';
  }

  get edits(): ReadonlyMap<number, number> {
    return this.#edits;
  }

  regionAt(address: number): Region {
    checkRange(address, 1, this.map.size);
    return this.map.regions.find((region) => holds(region, address)) as Region;
  }

  isProtected(address: number): boolean {
    return this.#protected.has(address);
  }

  isHidden(address: number): boolean {
    const isCode = this.regionAt(address).kind === 'code';
    return isCode || this.unreadable.some((region) => holds(region, address));
  }

  isEditable(address: number): boolean {
    return (
      address < this.map.size &&
      this.regionAt(address).kind === 'data' &&
      !this.isProtected(address) &&
      !this.isHidden(address)
    );
  }

  valueAt(address: number): number {
    return this.#edits.get(address) ?? this.data[address];
  }

  edit(start: number, bytes: ArrayLike<number>): number {
    let leftOut = 0;
    for (const [i, byte] of Uint8Array.from(bytes).entries()) {
      const address = start + i;
      if (byte === this.data[address]) this.#edits.delete(address);
      else if (this.isEditable(address)) this.#edits.set(address, byte);
      else leftOut++;
    }
    return leftOut;
  }

  /** The whole card with the edits in it. */
  edited(): Uint8Array {
    return this.data.map((_, address) => this.valueAt(address));
  }

  /** The edits as runs of neighbouring bytes. */
  changes(): Change[] {
    const edited = this.edited();
    return spansOf([...this.#edits.keys()].sort((a, b) => a - b)).map(({ address, length }) => ({
      address,
      before: this.data.slice(address, address + length),
      after: edited.slice(address, address + length),
    }));
  }
}

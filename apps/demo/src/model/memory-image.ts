import type { Change, Dump, MemoryMap, Region } from '@acr3901/memory-cards';

const holds = ({ address, length }: Region, at: number): boolean =>
  at >= address && at < address + length;

/** A card's memory as it was read, and the edits that are not yet written. */
export class MemoryImage {
  readonly map: MemoryMap;
  readonly data: Uint8Array;
  readonly unreadable: Region[];
  readonly edits = new Map<number, number>();
  /** A write of the edits was cut off, so the card may hold some of them. */
  partlyWritten = false;
  readonly #protected: Set<number>;

  constructor(map: MemoryMap, { data, unreadable }: Dump, protectedAddresses: number[]) {
    this.map = map;
    this.data = data;
    this.unreadable = unreadable;
    this.#protected = new Set(protectedAddresses);
  }

  regionAt(address: number): Region {
    return this.map.regions.find((region) => holds(region, address)) as Region;
  }

  isProtected(address: number): boolean {
    return this.#protected.has(address);
  }

  /** Codes are never shown, and a closed zone gives only filler. */
  isHidden(address: number): boolean {
    return (
      this.regionAt(address).kind === 'code' ||
      this.unreadable.some((region) => holds(region, address))
    );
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
    return this.edits.get(address) ?? this.data[address];
  }

  /** Returns how many of the bytes differ in cells that cannot be edited, and were left out. */
  edit(start: number, bytes: ArrayLike<number>): number {
    let leftOut = 0;
    for (let i = 0; i < bytes.length; i++) {
      const address = start + i;
      if (bytes[i] === this.data[address]) this.edits.delete(address);
      else if (this.isEditable(address)) this.edits.set(address, bytes[i]);
      else leftOut++;
    }
    return leftOut;
  }

  hasEditIn(region: Region): boolean {
    return [...this.edits.keys()].some((address) => holds(region, address));
  }

  isEdit({ address, after }: Change): boolean {
    return after.every((_, i) => this.edits.has(address + i));
  }

  /** Whether a later reading can be of the same card. */
  matches({ map, data }: MemoryImage): boolean {
    return (
      map.model === this.map.model &&
      data.every(
        (byte, at) => byte === this.data[at] || (this.partlyWritten && byte === this.valueAt(at)),
      )
    );
  }

  edited(): Uint8Array {
    return this.data.map((_, address) => this.valueAt(address));
  }

  /** The edits as runs of neighbouring bytes. */
  changes(): Change[] {
    const edited = this.edited();
    const starts = [...this.edits.keys()].filter((address) => !this.edits.has(address - 1));
    return starts
      .sort((a, b) => a - b)
      .map((address) => {
        let end = address;
        while (this.edits.has(end)) end++;
        return {
          address,
          before: this.data.slice(address, end),
          after: edited.slice(address, end),
        };
      });
  }

  /** Takes note that the edits have been written. */
  commit(): void {
    this.data.set(this.edited());
    this.edits.clear();
  }
}

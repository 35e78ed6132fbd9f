import { bigEndian } from '../../fields.js';
import type { FileReader } from './files.js';
import type { FileEntry, Records } from './layout.js';

/** The offsets of the oldest and the newest day, which open file 0504. */
const DAY_POINTERS = 4;

/**
 * A copy of the selected file that is brought up to date in parts, with no byte read twice. Until
 * `readAll` has run it is a guess, which only the card's signature can confirm.
 */
export class FileCopy {
  readonly content: Uint8Array;
  private readonly isRead: Uint8Array;

  /** `start` has been read from the card. `old` is the file as an earlier download had it. */
  constructor(
    private readonly reader: FileReader,
    private readonly file: FileEntry,
    start: Uint8Array,
    private readonly old: Uint8Array = new Uint8Array(file.size),
  ) {
    this.content = new Uint8Array(old);
    this.content.set(start);
    this.isRead = new Uint8Array(file.size).fill(1, 0, start.length);
  }

  get bytesRead(): number {
    return this.isRead.reduce((sum, flag) => sum + flag, 0);
  }

  readAll(): Promise<void> {
    return this.read(0, this.file.size);
  }

  /** Reads what the file's pointers show to be new. A file without pointers is left as it was. */
  async readChanges(): Promise<void> {
    const { records } = this.file;
    if (records === 'days') await this.readNewDays();
    else if (records) await this.readNewRecords(records);
  }

  /** The old newest record is read too, since it can change in place. */
  private async readNewRecords({ pointerSize, recordSize }: Records): Promise<void> {
    await this.read(0, pointerSize);
    const [before, now] = [this.old, this.content].map(
      (bytes) => recordSize * bigEndian(bytes.subarray(0, pointerSize)),
    );
    const size = this.file.size - pointerSize;
    if (before >= size || now >= size) return;
    await this.readRing(pointerSize, before, ((now - before + size) % size) + recordSize);
  }

  private async readNewDays(): Promise<void> {
    await this.read(0, DAY_POINTERS);
    const [[oldestBefore, newestBefore], [oldest, newest]] = [this.old, this.content].map((bytes) =>
      [0, 2].map((at) => bigEndian(bytes.subarray(at, at + 2))),
    );
    const ring = this.content.subarray(DAY_POINTERS);
    if (Math.max(newestBefore, oldest, newest) >= ring.length) return;
    const distance = (from: number, to: number): number => (to - from + ring.length) % ring.length;
    // A day opens with the length of the day before, and its own.
    const lengthAt = (day: number): number =>
      ring[(day + 2) % ring.length] * 256 + ring[(day + 3) % ring.length];
    const readNew = (length: number): Promise<void> =>
      this.readRing(DAY_POINTERS, newestBefore, length);

    // Days were dropped, so the ring is full. The first two bytes of the new oldest became zero.
    if (oldest !== oldestBefore) return readNew(distance(newestBefore, oldest) + 2);
    const toNewest = distance(newestBefore, newest);
    await readNew(toNewest + Math.max(toNewest === 0 ? lengthAt(newest) : 0, 4));
    await readNew(toNewest + lengthAt(newest));
  }

  /** Reads in a ring that runs from `base` to the end of the file. `from` counts from `base`. */
  private async readRing(base: number, from: number, length: number): Promise<void> {
    const { size } = this.file;
    const end = base + from + Math.min(length, size - base);
    await this.read(base + from, Math.min(end, size));
    await this.read(base, base + end - size);
  }

  private async read(start: number, end: number): Promise<void> {
    for (
      let at = this.isRead.indexOf(0, start);
      at >= 0 && at < end;
      at = this.isRead.indexOf(0, at)
    ) {
      const next = this.isRead.indexOf(1, at);
      const stop = next < 0 ? end : Math.min(next, end);
      this.content.set(await this.reader.read(this.file.id, at, stop), at);
      this.isRead.fill(1, at, stop);
    }
  }
}

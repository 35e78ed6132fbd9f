import { bigEndian, malformed } from '../../fields.js';
import { nameOf } from './files.js';

/** Records in a ring, after a pointer that gives the index of the newest. */
export interface Records {
  pointerSize: number;
  recordSize: number;
}

export interface FileEntry {
  id: string;
  size: number;
  /** Generation 2 only. */
  shortId?: number;
  unsigned?: true;
  /** How its pointers show what is new. `days` is the ring of activities. */
  records?: Records | 'days';
}

/** With its top bit set, an offset would name another file. */
const LARGEST_FILE = 0x8000;

const word = (bytes: Uint8Array, at: number): number => bigEndian(bytes.subarray(at, at + 2));

const ring = (
  recordSize: number,
  count: number,
  pointerSize = 2,
): Pick<FileEntry, 'size' | 'records'> => ({
  size: pointerSize + recordSize * count,
  records: { pointerSize, recordSize },
});

function checked(counts: string, files: FileEntry[]): FileEntry[] {
  const large = files.find(({ size }) => size > LARGEST_FILE);
  if (large) throw malformed(nameOf(counts), `it gives ${nameOf(large.id)} ${large.size} bytes`);
  return files;
}

/** What follows the certificates in a driver card's first application, sized by file 0501. */
export function generation1(counts: Uint8Array): FileEntry[] {
  return checked('0501', [
    { id: '0520', size: 143 },
    { id: '0521', size: 53 },
    { id: '0502', size: 144 * counts[3] },
    { id: '0503', size: 48 * counts[4] },
    { id: '0504', size: 4 + word(counts, 5), records: 'days' },
    { id: '0505', ...ring(31, word(counts, 7)) },
    { id: '0506', ...ring(10, counts[9], 1) },
    { id: '0507', size: 19 },
    { id: '0508', size: 46 },
    { id: '0522', size: 280 },
  ]);
}

/** What follows the certificates in the second application. */
export function generation2(counts: Uint8Array): FileEntry[] {
  return checked('0501', [
    { id: '0520', shortId: 6, size: 143 },
    { id: '0521', shortId: 10, size: 53 },
    { id: '0502', shortId: 12, size: 264 * counts[3] },
    { id: '0503', shortId: 13, size: 48 * counts[4] },
    { id: '0504', shortId: 14, size: 4 + word(counts, 5), records: 'days' },
    { id: '0505', shortId: 15, ...ring(48, word(counts, 7)) },
    { id: '0506', shortId: 16, ...ring(21, word(counts, 9)) },
    { id: '0507', shortId: 17, size: 19 },
    { id: '0508', shortId: 18, size: 46 },
    { id: '0522', shortId: 19, ...ring(5, word(counts, 13)) },
    { id: '0523', shortId: 20, ...ring(10, word(counts, 15)) },
    { id: '0524', shortId: 21, ...ring(18, word(counts, 11)) },
  ]);
}

export const isVersion2 = (counts: Uint8Array): boolean => word(counts, 1) >= 0x0101;

/** What version 2 adds after file 0525, which holds `more` counts. */
export function version2(counts: Uint8Array, more: Uint8Array): FileEntry[] {
  return checked('0525', [
    { id: '0526', shortId: 23, ...ring(5, word(counts, 9)) },
    { id: '0527', shortId: 24, ...ring(5, word(counts, 11)) },
    { id: '0528', shortId: 25, ...ring(17, word(more, 2)) },
    { id: '0529', shortId: 26, ...ring(20, word(more, 4)) },
    { id: '0530', shortId: 27, ...ring(5, word(more, 6)) },
  ]);
}

import { checkInteger, encodeUtf8, toBytes, toHex } from '@acr3901/codec';
import { invalid } from '../validator.js';
import { type File, file, recordFile } from './file-system.js';

/** A file under the master file. The low five bits of its `id` are its short identifier. */
export type IsoFile = { id: number; needsPin?: boolean } & (
  | { data: Uint8Array | string }
  | { records: (Uint8Array | string)[] }
);

export function defaultFiles(): IsoFile[] {
  const text = new Uint8Array(1024);
  text.set(encodeUtf8('Hello from a simulated card.'));
  return [
    { id: 0x0101, data: text },
    { id: 0x0102, records: ['70 07 5F20 04 44454D4F', '70 06 5F24 03 301231'] },
    { id: 0x0103, data: encodeUtf8('Behind the PIN.'), needsPin: true },
  ];
}

const MOST_ITEMS = 65_536;

export function checkCount(files: IsoFile[]): void {
  const records = (each: IsoFile): number =>
    (each as { records?: unknown[] })?.records?.length ?? 0;
  if (files.reduce((sum, each) => sum + 1 + records(each), 0) <= MOST_ITEMS) return;
  throw invalid(`An ISO card holds at most ${MOST_ITEMS} files and records in all.`);
}

/** `isLocked` tells whether the PIN is still wanted. */
export function loadFile(given: IsoFile, isLocked: () => boolean): File {
  const id = checkInteger("A file's id", given?.id, 0, 0xffff);
  const access = { shortId: id & 0x1f, guarded: given.needsPin === true ? isLocked : undefined };
  if ('data' in given) return file(id, toBytes(given.data), access);
  if (Array.isArray(given.records)) return recordFile(id, given.records.map(toBytes), access);
  throw invalid('A file needs data or records.');
}

export function saveFile({ id, guarded, content, records }: File): IsoFile {
  const needsPin = guarded !== undefined;
  return records
    ? { id, needsPin, records: records.map((record) => toHex(record)) }
    : { id, needsPin, data: toHex(content()) };
}

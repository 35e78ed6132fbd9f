import { checkInteger, encodeUtf8, toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** A file under the master file. The low five bits of its `id` are its short identifier. */
export type IsoFile = { id: number; needsPin?: boolean } & (
  | { data: Uint8Array | string }
  | { records: (Uint8Array | string)[] }
);

export interface StoredFile {
  id: number;
  needsPin: boolean;
  data?: Uint8Array;
  records?: Uint8Array[];
}

export function defaultFiles(): IsoFile[] {
  const text = new Uint8Array(1024);
  text.set(encodeUtf8('Hello from a simulated card.'));
  return [
    { id: 0x0101, data: text },
    { id: 0x0102, records: ['70 07 5F20 04 44454D4F', '70 06 5F24 03 301231'] },
    { id: 0x0103, data: encodeUtf8('Behind the PIN.'), needsPin: true },
  ];
}

export function storeFile(file: IsoFile): StoredFile {
  const common = {
    id: checkInteger("A file's id", file?.id, 0, 0xffff),
    needsPin: file.needsPin === true,
  };
  if ('data' in file) return { ...common, data: toBytes(file.data) };
  if (Array.isArray(file.records)) return { ...common, records: file.records.map(toBytes) };
  throw new Acr3901Error('INVALID_ARGUMENT', 'A file needs data or records.');
}

export function saveFile({ id, needsPin, data, records = [] }: StoredFile): IsoFile {
  return data
    ? { id, needsPin, data: toHex(data) }
    : { id, needsPin, records: records.map((record) => toHex(record)) };
}

import { concatBytes, equalBytes, fromHex, splitBytes } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { bigEndian, tlv } from '../bytes.js';
import { type Answer, NOT_FOUND, OK } from './transmission.js';

export interface File {
  id: number;
  shortId?: number;
  content(): Uint8Array;
  /** Only a record file has them. */
  records?: Uint8Array[];
  /** Whether access is refused at present. */
  guarded?(): boolean;
}

export interface Directory {
  id?: number;
  /** Its application identifier, in hex. */
  name?: string;
  children: (File | Directory)[];
}

export const MASTER_FILE = 0x3f00;

export const file = (id: number, bytes: Uint8Array, more: Partial<File> = {}): File => ({
  id,
  content: () => bytes,
  ...more,
});

export const recordFile = (id: number, records: Uint8Array[], more: Partial<File> = {}): File => ({
  id,
  records,
  content: () => concatBytes(...records),
  ...more,
});

type Node = File | Directory;

const isFile = (node: Node): node is File => 'content' in node;

/** The nodes from `from` down to the first that is `wanted`. */
function search(from: Node, wanted: (node: Node) => boolean): Node[] | undefined {
  if (wanted(from)) return [from];
  if (isFile(from)) return undefined;
  const below = from.children.map((child) => search(child, wanted)).find(Boolean);
  return below && [from, ...below];
}

function walk(from: Node | undefined, ids: number[]): Node | undefined {
  if (!from || ids.length === 0) return from;
  const next = isFile(from) ? undefined : from.children.find(({ id }) => id === ids[0]);
  return walk(next, ids.slice(1));
}

/** A tree of files, with the commands of ISO 7816-4 that select, read and update them. */
export class FileSystem {
  readonly #root: Directory;
  directory: Directory;
  file?: File;

  constructor(root: Omit<Directory, 'id'>) {
    this.#root = { id: MASTER_FILE, ...root };
    this.directory = this.#root;
  }

  reset(): void {
    this.directory = this.#root;
    this.file = undefined;
  }

  select(command: ParsedApdu): Answer {
    const node = this.#find(command);
    if (!node) return NOT_FOUND;
    this.file = isFile(node) ? node : undefined;
    this.directory = isFile(node) ? this.#parent(node) : node;
    if ((command.p2 & 0x0c) === 0x0c) return { sw: OK };
    const kind = isFile(node)
      ? [tlv(0x80, bigEndian(node.content().length, 2)), tlv(0x82, node.records ? '04' : '01')]
      : [tlv(0x82, '38')];
    const id = node.id === undefined ? '' : tlv(0x83, bigEndian(node.id, 2));
    const name = !isFile(node) && node.name ? tlv(0x84, node.name) : '';
    return { sw: OK, data: tlv(command.p2 & 0x04 ? 0x62 : 0x6f, ...kind, id, name) };
  }

  /**
   * `overrun` is the answer to a read that passes the end: what there is with the warning 6282, or
   * nothing and this status. With the warning, an Le of 00 means "all there is" and earns none.
   */
  read(command: ParsedApdu, overrun = 0x6282): Answer {
    const at = this.#locate(command);
    if ('sw' in at) return at;
    const { le } = command;
    if (!le) return { sw: 0x6700 };
    const data = at.slice(0, le);
    if (data.length === 0) return { sw: 0x6b00 };
    if (data.length === le) return { sw: OK, data };
    if (overrun !== 0x6282) return { sw: overrun };
    return { sw: le === 256 || le === 65536 ? OK : overrun, data };
  }

  /** UPDATE BINARY. Whether the file may be changed is for the caller to decide. */
  update(command: ParsedApdu): Answer {
    const at = this.#locate(command);
    if ('sw' in at) return at;
    if (at.length === 0) return { sw: 0x6b00 };
    if (command.data.length > at.length) return { sw: 0x6a84 };
    at.set(command.data);
    return { sw: OK };
  }

  /** READ RECORD or UPDATE RECORD, by the record's number. */
  record({ ins, p1, p2, data }: ParsedApdu): Answer {
    if ((p2 & 7) !== 4) return { sw: 0x6a86 };
    const file = this.#open(p2 >> 3);
    if ('sw' in file) return file;
    if (!file.records) return { sw: 0x6981 };
    if (!file.records[p1 - 1]) return { sw: 0x6a83 };
    if (ins === 0xb2) return { sw: OK, data: file.records[p1 - 1] };
    file.records[p1 - 1] = data;
    return { sw: OK };
  }

  /** The file that a command works on, or the refusal. Short identifier 0 is the current file. */
  #open(shortId: number): File | Answer {
    if (shortId) {
      const named = this.directory.children.filter(isFile).find((each) => each.shortId === shortId);
      if (!named) return NOT_FOUND;
      this.file = named;
    }
    if (!this.file) return { sw: 0x6986 };
    return this.file.guarded?.() ? { sw: 0x6982 } : this.file;
  }

  /** A transparent file's live bytes from the command's offset on, or the refusal. */
  #locate({ p1, p2 }: ParsedApdu): Uint8Array | Answer {
    const file = this.#open(p1 & 0x80 ? p1 & 0x1f : 0);
    if ('sw' in file) return file;
    if (file.records) return { sw: 0x6981 };
    return file.content().subarray(p1 & 0x80 ? p2 : 256 * p1 + p2);
  }

  #parent(node: Node): Directory {
    const line = search(this.#root, (each) => each === node) ?? [];
    return (line[line.length - 2] ?? this.#root) as Directory;
  }

  #find({ p1, data }: ParsedApdu): Node | undefined {
    if (p1 === 0x04) {
      const isNamed = (node: Node): boolean =>
        !isFile(node) && node.name !== undefined && equalBytes(fromHex(node.name), data);
      return search(this.#root, isNamed)?.pop();
    }
    const ids = splitBytes(data, 2).map(([high, low]) => 256 * high + low);
    if (p1 === 0x08) return walk(this.#root, ids[0] === MASTER_FILE ? ids.slice(1) : ids);
    if (p1 === 0x09) return walk(this.directory, ids);
    if (p1 > 0x02 || ids.length > 1) return undefined;
    if (ids.length === 0 || ids[0] === MASTER_FILE) return p1 === 0x00 ? this.#root : undefined;
    const child = walk(this.directory, ids);
    if (p1 !== 0x00) return child && isFile(child) === (p1 === 0x02) ? child : undefined;
    const sibling = walk(this.#parent(this.directory), ids);
    return child ?? (sibling && !isFile(sibling) ? sibling : undefined);
  }
}

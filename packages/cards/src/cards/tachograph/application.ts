import { concatBytes, fromHex } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import { selectIfPresent, transmitOrThrow } from '../../commands.js';
import { malformed } from '../../fields.js';
import { valueSpan } from '../../formats/ber.js';
import { FileReader, nameOf, selectCommand } from './files.js';
import type { FileEntry } from './layout.js';

const BLOCK_HEADER = 5;
const SHORTEST_CERTIFICATE = 204;
const LONGEST_CERTIFICATE = 341;

/** Any other file that a card lacks leaves no block. Without these a download is worthless. */
const REQUIRED = ['0501', '0520', '0504', '0525', 'C101'];

const isCertificate = (bytes: Uint8Array): boolean => bytes[0] === 0x7f && bytes[1] === 0x21;

/** Turns the files of the selected application into the blocks of a .DDD file. */
export class Application {
  /** RSA 1024 in generation 1. In generation 2 the signing certificate decides. */
  signatureSize = 128;
  private readonly reader: FileReader;
  private readonly blocks = new Map<string, Uint8Array>();
  private takesShortIds = true;

  /** `onBytes` is told of every byte that a block gains. The master file counts as generation 1. */
  constructor(
    private readonly card: ApduChannel,
    private readonly generation: 1 | 2,
    private readonly onBytes: (count: number) => void,
  ) {
    this.reader = new FileReader(card, onBytes);
  }

  /** How many bytes the blocks of a file will have. */
  cost({ size, unsigned }: FileEntry): number {
    return BLOCK_HEADER + size + (unsigned ? 0 : BLOCK_HEADER + this.signatureSize);
  }

  /** The blocks of these files, in this order, whatever the order in which they were read. */
  blocksOf(ids: string[]): Uint8Array[] {
    return ids.flatMap((id) => this.blocks.get(id) ?? []);
  }

  /** Reads and signs a file, and returns its content. `check` may refuse it before it is signed. */
  async download(
    file: FileEntry,
    check?: (content: Uint8Array) => void,
  ): Promise<Uint8Array | undefined> {
    const start = await this.open(file);
    return start && this.finish(file, start, check);
  }

  /** As `download`, for a file that is selected and of which `start` has been read. */
  async finish(
    { id, size, unsigned }: FileEntry,
    start: Uint8Array = new Uint8Array(),
    check?: (content: Uint8Array) => void,
  ): Promise<Uint8Array> {
    if (!unsigned)
      await transmitOrThrow(this.card, 'PERFORM HASH OF FILE', nameOf(id), '80 2A 90 00');
    const content = concatBytes(start, await this.reader.read(id, start.length, size));
    check?.(content);
    const values = unsigned ? [content] : [content, await this.sign(id)];
    const kind = this.generation === 1 ? 0 : 2;
    const blocks = values.map((value, i) =>
      concatBytes(fromHex(id), [kind + i, value.length >> 8, value.length], value),
    );
    this.blocks.set(id, concatBytes(...blocks));
    this.onBytes(this.cost({ id, size, unsigned }) - size);
    return content;
  }

  /** A generation 2 certificate gives its own length. Only the link certificate may be blank. */
  async downloadCertificate(id: string, shortId: number): Promise<Uint8Array | undefined> {
    const opened = await this.open({ id, shortId, size: SHORTEST_CERTIFICATE });
    if (!opened) return undefined;
    const rest = await this.reader.read(id, opened.length, SHORTEST_CERTIFICATE);
    const start = concatBytes(opened, rest);
    const blankSize = id === 'C109' ? SHORTEST_CERTIFICATE : 0;
    const size = isCertificate(start) ? valueSpan(start, 2).end : blankSize;
    if (size < SHORTEST_CERTIFICATE || size > LONGEST_CERTIFICATE) {
      throw malformed(nameOf(id), 'it holds no certificate');
    }
    return this.finish({ id, size, unsigned: true }, start);
  }

  /** Selects a file, and returns what that read of it, or `undefined` if the card lacks it. */
  private async open({ id, shortId, size }: FileEntry): Promise<Uint8Array | undefined> {
    const triesShortId = shortId !== undefined && size > 0 && this.takesShortIds;
    const start = triesShortId && (await this.reader.readByShortId(shortId, size));
    if (start) return start;
    if (await selectIfPresent(this.card, nameOf(id), selectCommand(id))) {
      if (triesShortId) this.takesShortIds = false;
      return new Uint8Array();
    }
    if (REQUIRED.includes(id)) throw malformed(nameOf(id), 'it is missing');
    return undefined;
  }

  private async sign(id: string): Promise<Uint8Array> {
    const le = this.signatureSize;
    const command = { cla: 0, ins: 0x2a, p1: 0x9e, p2: 0x9a, le };
    const signature = await transmitOrThrow(
      this.card,
      'COMPUTE DIGITAL SIGNATURE',
      nameOf(id),
      command,
    );
    if (signature.length === le) return signature;
    throw malformed(nameOf(id), `its signature has ${signature.length} bytes instead of ${le}`);
  }
}

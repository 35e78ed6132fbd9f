import { concatBytes } from '@acr3901/codec';
import type { PublicKey } from '@acr3901/pki';
import type { ApduChannel } from '@acr3901/types';
import { selectIfPresent, transmitOrThrow } from '../../commands.js';
import { malformed } from '../../fields.js';
import { valueSpan } from '../../formats/ber.js';
import { BLOCK_HEADER, encodeBlocks, type Generation } from './blocks.js';
import { isSignedBy } from './certificates.js';
import { FileCopy } from './file-copy.js';
import { FileReader, nameOf, selectCommand } from './files.js';
import type { FileEntry } from './layout.js';

const SHORTEST_CERTIFICATE = 204;
const LONGEST_CERTIFICATE = 341;
/** As much of a file as one Bluetooth packet holds, so it costs no more than a SELECT. */
const PEEK = 10;

/** Any other file that a card lacks leaves no block. Without these a download is worthless. */
const REQUIRED = ['0002', '0005', '0501', '0520', '0504', '0525', 'C101'];

const isCertificate = (bytes: Uint8Array): boolean => bytes[0] === 0x7f && bytes[1] === 0x21;

/** Turns the files of the selected application into the blocks of a .DDD file. */
export class Application {
  /** RSA 1024 in generation 1. In generation 2 the signing certificate decides. */
  signatureSize = 128;
  /** Without the card's key, nothing can vouch for an old copy. */
  key?: PublicKey;
  readonly contents = new Map<string, Uint8Array>();
  readonly blocks = new Map<string, Uint8Array>();
  private readonly reader: FileReader;
  private takesShortIds = true;

  /** `onBytes` is told of every byte that a block gains. The master file counts as generation 1. */
  constructor(
    private readonly card: ApduChannel,
    readonly generation: Generation,
    private readonly onBytes: (count: number) => void,
    private readonly oldCopies: Map<string, Uint8Array>[] = [],
  ) {
    this.reader = new FileReader(card, onBytes);
  }

  /** How many bytes the blocks of a file will have. */
  cost({ size, unsigned }: FileEntry): number {
    return BLOCK_HEADER + size + (unsigned ? 0 : BLOCK_HEADER + this.signatureSize);
  }

  /** Reads and signs a file, and returns its content. `check` may refuse it before it is signed. */
  async download(
    file: FileEntry,
    check?: (content: Uint8Array) => void,
  ): Promise<Uint8Array | undefined> {
    const old = this.oldCopyOf(file);
    const start = await this.open(file, old ? Math.min(PEEK, file.size) : file.size);
    return start && this.finish(file, start, check);
  }

  /** As `download`, for a file that is selected and of which `start` has been read. */
  async finish(
    file: FileEntry,
    start: Uint8Array = new Uint8Array(),
    check?: (content: Uint8Array) => void,
  ): Promise<Uint8Array> {
    const { id, unsigned } = file;
    const old = this.oldCopyOf(file);
    const copy = new FileCopy(this.reader, file, start, old);
    const { content } = copy;
    if (!unsigned)
      await transmitOrThrow(this.card, 'PERFORM HASH OF FILE', nameOf(id), '80 2A 90 00');
    await (old && !check ? copy.readChanges() : copy.readAll());
    check?.(content);
    const signature = unsigned ? undefined : await this.sign(id);
    // The card hashes its own file, so the same signature serves if the guess was wrong.
    const isProven = old && this.key && signature && isSignedBy(this.key, content, signature);
    if (!isProven) await copy.readAll();

    this.contents.set(id, content);
    this.blocks.set(
      id,
      encodeBlocks(id, this.generation, signature ? [content, signature] : [content]),
    );
    this.onBytes(this.cost(file) - copy.bytesRead);
    return content;
  }

  /** A generation 2 certificate gives its own length. Only the link certificate may be blank. */
  async downloadCertificate(id: string, shortId: number): Promise<Uint8Array | undefined> {
    const opened = await this.open(
      { id, shortId, size: SHORTEST_CERTIFICATE },
      SHORTEST_CERTIFICATE,
    );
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

  private oldCopyOf({ id, size, unsigned }: FileEntry): Uint8Array | undefined {
    if (unsigned || !this.key) return undefined;
    return this.oldCopies.map((files) => files.get(id)).find((old) => old?.length === size);
  }

  /** Selects a file, and returns what that read of it, or `undefined` if the card lacks it. */
  private async open({ id, shortId }: FileEntry, wanted: number): Promise<Uint8Array | undefined> {
    const triesShortId = shortId !== undefined && wanted > 0 && this.takesShortIds;
    const start = triesShortId && (await this.reader.readByShortId(shortId, wanted));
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

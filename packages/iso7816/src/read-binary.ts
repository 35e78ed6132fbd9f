import { checkInteger, concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import type { ResponseApdu } from './apdu.js';
import { checkChannel } from './channel.js';
import { ReadPlan } from './read-plan.js';
import { END_OF_FILE, isSuccess, offeredLength, statusError } from './status.js';
import { runAsUnit } from './transaction.js';
import { type CommandOptions, transmit } from './transmit.js';

export interface ReadBinaryOptions extends CommandOptions {
  offset?: number;
  /** The most to read. By default, up to the end of the file. */
  length?: number;
  /** Fails with `PROTOCOL` if the file ends before `length` bytes. */
  exact?: boolean;
  /** Selects the file by its short identifier, 1 to 30. The offset is then at most 255. */
  sfi?: number;
  /** Bytes per APDU. By default the channel's `readSize`, or 256. */
  chunkSize?: number;
  /** Told how many bytes have been read, and how many there are if that is known. */
  onProgress?: (progress: { done: number; total?: number }) => void;
}

const NAME = 'READ BINARY';
/** With its top bit set, P1 would name another file. */
const MAX_OFFSET = 0x7fff;
/** ISO's two words for a bad offset, and GSM's. */
const OUTSIDE_FILE = [0x6b00, 0x6a86, 0x9402];

const isAccepted = (sw: number): boolean => isSuccess(sw) || sw === END_OF_FILE;
const isWrongLength = (sw: number): boolean => sw >> 8 === 0x67 || sw >> 8 === 0x6c;

/** Whether this is one of the ways in which cards refuse to read past the end. */
function isRefusal({ data, sw, failedCommand }: ResponseApdu): boolean {
  if (failedCommand) return false;
  return isAccepted(sw) ? data.length === 0 : OUTSIDE_FILE.includes(sw) || isWrongLength(sw);
}

/** One pass through a file. */
class FileRead {
  readonly #parts: Uint8Array[] = [];
  readonly #plan: ReadPlan;
  #done = 0;

  constructor(
    private readonly channel: ApduChannel,
    private readonly options: ReadBinaryOptions & { offset: number; chunkSize: number },
  ) {
    this.#plan = new ReadPlan(options.chunkSize);
  }

  get #position(): number {
    return this.options.offset + this.#done;
  }

  async run(): Promise<Uint8Array> {
    const { length, onProgress } = this.options;
    const wanted = length ?? Infinity;
    while (this.#done < wanted) {
      if (this.#position > MAX_OFFSET) {
        await this.#confirmEndAtLastOffset();
        break;
      }
      const le = Math.min(this.#plan.size, wanted - this.#done);
      const reply = await this.#read(this.#position, le);
      if (!isRefusal(reply)) {
        const part = reply.data.subarray(0, wanted - this.#done);
        this.#parts.push(part);
        this.#done += part.length;
        onProgress?.({ done: this.#done, total: length });
        if (reply.sw === END_OF_FILE) break;
        this.#plan.answered(le, part.length);
      } else if (le > 1) {
        this.#plan.refused(le, offeredLength(reply.sw));
      } else {
        await this.#confirmEnd(reply.sw);
        break;
      }
    }
    return concatBytes(...this.#parts);
  }

  /** Gives data or a refusal, and throws for anything else. */
  async #read(at: number, le: number): Promise<ResponseApdu> {
    const { cla = 0, sfi } = this.options;
    const p1 = sfi && this.#done === 0 ? 0x80 | sfi : at >> 8;
    const command = { cla, ins: 0xb0, p1, p2: at & 0xff, le };
    const reply = await transmit(this.channel, command, this.options);
    if (isAccepted(reply.sw) || isRefusal(reply)) return reply;
    throw statusError(NAME, reply);
  }

  /** One byte was refused with `sw`. Throws unless that shows the end of the file. */
  async #confirmEnd(sw: number): Promise<void> {
    if (isAccepted(sw)) return;
    if (this.#done === 0) throw statusError(NAME, sw);
    if (!isWrongLength(sw) || this.#parts.some((part) => part.length === 1)) return;
    // A card that reads only whole blocks refuses one byte anywhere.
    if (isRefusal(await this.#read(this.#position - 1, 1))) throw statusError(NAME, sw);
  }

  /** A file of exactly 32 KiB ends where no offset reaches, but two bytes from the last one do. */
  async #confirmEndAtLastOffset(): Promise<void> {
    if (this.#position === MAX_OFFSET + 1 && this.#plan.longestAnswer > 1) {
      const { data, sw } = await this.#read(MAX_OFFSET, 2);
      if (data.length === 1) return;
      if (data.length === 0) return this.#confirmEnd(sw);
    }
    throw new Acr3901Error('UNSUPPORTED', `${NAME} cannot start beyond offset ${MAX_OFFSET}.`, {
      remedy: 'Pass a length, and read the rest with INS B1.',
    });
  }
}

/** What lies beyond the last offset is reached only by a read from before it, so that must be long. */
function defaultChunkSize(
  channel: ApduChannel,
  { offset = 0, length = 0 }: ReadBinaryOptions,
): number {
  return offset + length > MAX_OFFSET + 1 ? 256 : (channel.readSize ?? 256);
}

/**
 * Reads the selected transparent file to its end, however the card marks that, or fails. The result
 * is shorter than `length` only if the file is. Some cards only refuse a read past the end, which
 * up to ten more reads then find; `length` saves those. An offset reaches 32,767, or 255 with `sfi`.
 * @example const header = await readBinary(card, { length: 8, exact: true });
 */
export async function readBinary(
  channel: ApduChannel,
  options: ReadBinaryOptions = {},
): Promise<Uint8Array> {
  checkChannel(channel);
  const {
    offset = 0,
    length,
    exact,
    sfi,
    chunkSize = defaultChunkSize(channel, options),
  } = options;
  if (sfi !== undefined) checkInteger('sfi', sfi, 1, 30);
  checkInteger('offset', offset, 0, sfi ? 0xff : MAX_OFFSET);
  checkInteger('chunkSize', chunkSize, 1, 0x10000);
  if (length !== undefined || exact) checkInteger('length', length as number, 0, 0x20000);

  const settings = { ...options, offset, chunkSize };
  const data = await runAsUnit(channel, (card) => new FileRead(card, settings).run(), options);
  if (!exact || data.length === length) return data;
  throw new Acr3901Error(
    'PROTOCOL',
    `The file ended after ${data.length} of the ${length} bytes that were expected.`,
    { command: NAME },
  );
}

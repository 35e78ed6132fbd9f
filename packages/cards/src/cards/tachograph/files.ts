import { concatBytes } from '@acr3901/codec';
import { type ResponseApdu, transmit } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import { fileStatusError, selectIfPresent } from '../../commands.js';
import { malformed } from '../../fields.js';
import { OK } from '../../status.js';

/** These take no Le. A card of generation 2 has both applications. */
export const SELECT_GENERATION = {
  1: '00 A4 04 0C 06 FF 54 41 43 48 4F',
  2: '00 A4 04 0C 06 FF 53 4D 52 44 54',
};

export const selectCommand = (id: string): string => `00 A4 02 0C 02 ${id}`;
export const nameOf = (id: string): string => `file ${id}`;

/** Only "not found" means generation 1. Any other refusal may hide half of the card's data. */
export const selectsGeneration2 = (card: ApduChannel): Promise<boolean> =>
  selectIfPresent(card, 'second application', SELECT_GENERATION[2]);

/** The first suits Bluetooth's packets. Some cards refuse it, so smaller ones follow. */
const READ_SIZES = [250, 200, 128];
const CORRUPT = 0x6281;
const OUTSIDE_FILE = [0x6b00, 0x6282];

const isWrongLength = (sw: number): boolean => sw >> 8 === 0x67 || sw >> 8 === 0x6c;

/** Reads exact lengths, since these cards give nothing for a read that runs past a file's end. */
export class FileReader {
  private readSize = READ_SIZES[0];

  constructor(
    private readonly card: ApduChannel,
    private readonly onBytes?: (count: number) => void,
  ) {}

  /** The first bytes of a file by its short identifier, which selects it too, if the card obliges. */
  async readByShortId(shortId: number, length: number): Promise<Uint8Array | undefined> {
    const { data, sw } = await this.readPiece(0x8000 + shortId * 256, length);
    return sw === OK ? data : undefined;
  }

  /** The bytes of the selected file from `start` up to `end`. */
  async read(id: string, start: number, end: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (let at = start; at < end; ) {
      const { data, sw } = await this.readPiece(at, end - at);
      if (sw === CORRUPT) throw malformed(nameOf(id), "it fails the card's own check");
      if (isWrongLength(sw) || OUTSIDE_FILE.includes(sw) || (sw === OK && data.length === 0)) {
        throw malformed(nameOf(id), `it is shorter than ${end} bytes`);
      }
      if (sw !== OK) throw fileStatusError('READ BINARY', nameOf(id), sw);
      pieces.push(data);
      at += data.length;
    }
    return concatBytes(...pieces);
  }

  private async readPiece(address: number, wanted: number): Promise<ResponseApdu> {
    const le = Math.min(this.readSize, wanted);
    const command = { cla: 0, ins: 0xb0, p1: address >> 8, p2: address & 0xff, le };
    const reply = await transmit(this.card, command);
    const smaller = isWrongLength(reply.sw) && READ_SIZES.find((size) => size < le);
    if (smaller) {
      this.readSize = smaller;
      return this.readPiece(address, wanted);
    }
    const data = reply.data.subarray(0, le);
    if (reply.sw === OK) this.onBytes?.(data.length);
    return { data, sw: reply.sw };
  }
}

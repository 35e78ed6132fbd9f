import { checkInteger, toBytes } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import { type ResponseApdu, SELECT } from './apdu.js';
import { END_OF_FILE, isSuccess, offeredLength, statusError } from './status.js';
import { runAsUnit } from './transaction.js';
import { type CommandOptions, transmit } from './transmit.js';

/** An application by name, a file by its identifier, or a file by its path from the master file. */
export type SelectTarget =
  { aid: Uint8Array | string } | { file: number } | { path: Uint8Array | string };

export interface SelectOptions extends CommandOptions {
  /** False asks for no control information (P2 = 0C), which some cards insist on. */
  response?: boolean;
}

export interface ReadRecordsOptions extends CommandOptions {
  /** A short file identifier, 1 to 30. By default, the selected file. */
  sfi?: number;
}

/** In ISO's words, and in GSM's. */
const NO_SUCH_RECORD = [0x6a83, 0x9402];

function selection(target: SelectTarget): { p1: number; data: Uint8Array } {
  if ('aid' in target) return { p1: 0x04, data: toBytes(target.aid) };
  if ('path' in target) return { p1: 0x08, data: toBytes(target.path) };
  const id = checkInteger('file', target.file, 0, 0xffff);
  return { p1: 0x00, data: Uint8Array.of(id >> 8, id) };
}

/**
 * Selects an application or file and returns its control information.
 * @example await select(card, { aid: 'A0 00 00 00 03 10 10' });
 */
export async function select(
  channel: ApduChannel,
  target: SelectTarget,
  options: SelectOptions = {},
): Promise<Uint8Array> {
  const wanted = options.response === false ? { p2: 0x0c } : { p2: 0x00, le: 256 };
  const command = { cla: options.cla ?? 0, ins: SELECT, ...selection(target), ...wanted };
  const reply = await transmit(channel, command, options);
  if (!isSuccess(reply.sw)) throw statusError('SELECT', reply);
  return reply.data;
}

/** Reads every record of a file, from the first. */
export async function readRecords(
  channel: ApduChannel,
  options: ReadRecordsOptions = {},
): Promise<Uint8Array[]> {
  const sfi = options.sfi === undefined ? 0 : checkInteger('sfi', options.sfi, 1, 30);
  const header = { cla: options.cla ?? 0, ins: 0xb2, p2: (sfi << 3) | 4 };

  const readRecord = async (card: ApduChannel, p1: number): Promise<ResponseApdu> => {
    const reply = await transmit(card, { ...header, p1, le: 256 }, options);
    const le = offeredLength(reply.sw);
    return le ? transmit(card, { ...header, p1, le }, options) : reply;
  };
  const readAll = async (card: ApduChannel): Promise<Uint8Array[]> => {
    const records: Uint8Array[] = [];
    for (let number = 1; number < 0xff; number++) {
      const reply = await readRecord(card, number);
      const { data, sw, failedCommand } = reply;
      if (NO_SUCH_RECORD.includes(sw) && !failedCommand) break;
      // With no data, 62 82 says only that the record is shorter than Le.
      const isWhole = isSuccess(sw) || (sw === END_OF_FILE && data.length > 0);
      if (!isWhole) throw statusError(`READ RECORD ${number}`, reply);
      records.push(data);
    }
    return records;
  };
  return runAsUnit(channel, readAll, options);
}

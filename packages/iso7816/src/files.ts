import { checkInteger, concatBytes, toBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { statusError } from './status.js';
import { type TransmitOptions, transmit } from './transmit.js';
import { runAsUnit } from './unit.js';

export interface CommandOptions extends TransmitOptions {
  /** The class byte; 00 by default. */
  cla?: number;
}

/** An application by name, a file by its identifier, or a file by its path from the master file. */
export type SelectTarget =
  { aid: Uint8Array | string } | { file: number } | { path: Uint8Array | string };

export interface SelectOptions extends CommandOptions {
  /** False asks for no control information (P2 = 0C), which some cards insist on. */
  response?: boolean;
}

export interface ReadBinaryOptions extends CommandOptions {
  offset?: number;
  /** The most to read. By default, up to the end of the file. */
  length?: number;
  /** Bytes per APDU; 256 by default. */
  chunkSize?: number;
  onProgress?: (progress: { done: number; total?: number }) => void;
}

export interface ReadRecordsOptions extends CommandOptions {
  /** A short file identifier, 1 to 30. By default, the selected file. */
  sfi?: number;
}

const OK = 0x9000;
const END_OF_FILE = 0x6282;
const OUTSIDE_FILE = [0x6b00, 0x6a86];
const NO_SUCH_RECORD = 0x6a83;
const MAX_OFFSET = 0x7fff;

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
  const command = { cla: options.cla ?? 0, ins: 0xa4, ...selection(target), ...wanted };
  const { data, sw } = await transmit(channel, command, options);
  if (sw !== OK) throw statusError('SELECT', sw);
  return data;
}

/** Reads the selected transparent file. The result is shorter than `length` if the file is. */
export async function readBinary(
  channel: ApduChannel,
  options: ReadBinaryOptions = {},
): Promise<Uint8Array> {
  const { cla = 0, offset = 0, length, chunkSize = 256, onProgress } = options;
  checkInteger('offset', offset, 0, MAX_OFFSET);
  checkInteger('chunkSize', chunkSize, 1, 0x10000);
  const wanted = length === undefined ? Infinity : checkInteger('length', length, 0, 0x20000);

  return runAsUnit(
    channel,
    async (unit) => {
      const parts: Uint8Array[] = [];
      for (let done = 0; done < wanted; ) {
        const at = offset + done;
        // With its top bit set, P1 would name another file.
        if (at > MAX_OFFSET) {
          throw new Acr3901Error(
            'UNSUPPORTED',
            `READ BINARY cannot start beyond offset ${MAX_OFFSET}. Pass a length, and read the rest with INS B1.`,
          );
        }
        const le = Math.min(chunkSize, wanted - done);
        const { data, sw } = await transmit(
          unit,
          { cla, ins: 0xb0, p1: at >> 8, p2: at & 0xff, le },
          options,
        );
        if (done > 0 && OUTSIDE_FILE.includes(sw)) break;
        if (sw !== OK && sw !== END_OF_FILE) throw statusError('READ BINARY', sw);
        const part = data.subarray(0, Math.min(data.length, wanted - done));
        parts.push(part);
        done += part.length;
        onProgress?.({ done, total: length });
        if (sw === END_OF_FILE || part.length === 0) break;
      }
      return concatBytes(...parts);
    },
    options,
  );
}

/** Reads every record of a file, from the first. */
export async function readRecords(
  channel: ApduChannel,
  options: ReadRecordsOptions = {},
): Promise<Uint8Array[]> {
  const sfi = options.sfi === undefined ? 0 : checkInteger('sfi', options.sfi, 1, 30);
  const command = { cla: options.cla ?? 0, ins: 0xb2, p2: (sfi << 3) | 4, le: 256 };
  return runAsUnit(
    channel,
    async (unit) => {
      const records: Uint8Array[] = [];
      for (let p1 = 1; p1 < 0xff; p1++) {
        const { data, sw } = await transmit(unit, { ...command, p1 }, options);
        if (sw === NO_SUCH_RECORD) break;
        if (sw !== OK && sw !== END_OF_FILE) throw statusError(`READ RECORD ${p1}`, sw);
        records.push(data);
      }
      return records;
    },
    options,
  );
}

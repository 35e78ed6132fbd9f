import { checkInteger, concatBytes, toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

export interface CommandApdu {
  cla: number;
  ins: number;
  p1: number;
  p2: number;
  data?: Uint8Array | string;
  /** How many bytes to expect, from 1 to 65536. */
  le?: number;
  /** Uses extended lengths even where short ones would do. */
  extended?: boolean;
}

export interface ParsedApdu extends CommandApdu {
  data: Uint8Array;
  extended: boolean;
}

export interface ResponseApdu {
  data: Uint8Array;
  /** SW1 SW2 as one number, such as 0x9000. */
  sw: number;
  /** Set if the card took the command, and `sw` is its refusal to hand over the answer. */
  failedCommand?: 'GET RESPONSE';
}

export type ApduInput = Uint8Array | string | CommandApdu;

/** The reader's own commands, to which status words mean other things. */
export const READER_CLASS = 0xff;
export const GSM_CLASS = 0xa0;
export const SELECT = 0xa4;
/** VERIFY in both forms, CHANGE REFERENCE DATA and RESET RETRY COUNTER. */
export const PIN_COMMANDS = [0x20, 0x21, 0x24, 0x2c];

/** Whether a command needs a link that carries extended APDUs. It need not be well formed. */
export function isExtendedApdu(command: Uint8Array): boolean {
  return command.length > 261 || (command.length >= 7 && command[4] === 0);
}

/** As `parseApdu`, with no copying: `data` is a view of `apdu`. */
export function viewApdu(apdu: Uint8Array): ParsedApdu {
  const refuse = (fault: string): never => {
    throw new Acr3901Error('INVALID_ARGUMENT', `Bad APDU: ${fault}.`);
  };
  if (apdu.length < 4) refuse('it needs at least 4 bytes');
  const [cla, ins, p1, p2] = apdu;
  const extended = apdu.length >= 7 && apdu[4] === 0;
  const width = extended ? 2 : 1;
  const body = apdu.subarray(extended ? 5 : 4);
  const lengthAt = (offset: number): number =>
    extended ? 256 * body[offset] + body[offset + 1] : body[offset];

  const lc = body.length > width ? lengthAt(0) : 0;
  const leOffset = lc && width + lc;
  const rest = body.length - leOffset;
  if (rest !== 0 && rest !== width) {
    refuse(`Lc announces ${lc} data bytes, but ${body.length - width} follow`);
  }
  const le = rest > 0 && { le: lengthAt(leOffset) || 256 ** width };
  return { cla, ins, p1, p2, data: body.subarray(width, width + lc), extended, ...le };
}

/** Splits a command into its fields, or throws `INVALID_ARGUMENT` if its lengths do not add up. */
export function parseApdu(bytes: Uint8Array | string): ParsedApdu {
  const command = viewApdu(toBytes(bytes));
  return { ...command, data: command.data.slice() };
}

/**
 * The bytes of a command. Bytes and hex are checked and kept as they are.
 * @example encodeApdu({ cla: 0, ins: 0x84, p1: 0, p2: 0, le: 8 })
 */
export function encodeApdu(apdu: ApduInput): Uint8Array {
  if (!apdu || typeof apdu === 'string' || ArrayBuffer.isView(apdu)) {
    const bytes = toBytes(apdu);
    viewApdu(bytes);
    return bytes;
  }
  const header = (['cla', 'ins', 'p1', 'p2'] as const).map((field) =>
    checkInteger(field, apdu[field], 0, 0xff),
  );
  const data = toBytes(apdu.data ?? '');
  const lc = checkInteger('The data length', data.length, 0, 0xffff);
  const le = apdu.le === undefined ? 0 : checkInteger('le', apdu.le, 1, 0x10000);
  const extended = apdu.extended || lc > 0xff || le > 0x100;
  // Bytes wrap, which turns the largest Le into the zeros that stand for it.
  const field = (length: number): number[] =>
    length ? (extended ? [length >> 8, length] : [length]) : [];
  return concatBytes(header, extended && (lc || le) ? [0] : [], field(lc), data, field(le));
}

/** Splits an answer into data and status word. */
export function parseResponse(response: Uint8Array): ResponseApdu {
  const end = response.length - 2;
  if (end < 0) throw new Acr3901Error('PROTOCOL', "The card's answer has no status word.");
  return {
    data: new Uint8Array(response.subarray(0, end)),
    sw: 256 * response[end] + response[end + 1],
  };
}

import { checkInteger, concatBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import {
  type ApduInput,
  encodeApdu,
  GSM_CLASS,
  type ParsedApdu,
  PIN_COMMANDS,
  parseResponse,
  READER_CLASS,
  type ResponseApdu,
  SELECT,
  viewApdu,
} from './apdu.js';
import { isSuccess, isWarning, OK } from './status.js';
import { runAsUnit } from './transaction.js';

export interface TransmitOptions extends ExchangeOptions {
  /** The class of GET RESPONSE, for cards that want their own. No other is then tried. */
  getResponseClass?: number;
}

/** What every helper that builds its own commands takes. */
export interface CommandOptions extends TransmitOptions {
  /** The class byte; 00 by default. */
  cla?: number;
}

const MAX_PARTS = 1024;
/** The most that an extended Le can ask for. */
const MAX_ANSWER = 65_536;
/** Unknown class, instruction, or logical channel, which the class names. */
const WRONG_CLASS = [0x6e00, 0x6d00, 0x6881];

// ISO defines the classes below 80. From there on, the bits mean what the card likes.
const isSecured = (cla: number): boolean => (cla < 0x20 ? (cla & 0x0c) > 0 : cla >> 5 === 3);
const isChained = (cla: number): boolean => cla < 0x80 && (cla & 0x10) > 0;
/** ISO's class on the same logical channel, with no chaining and no secure messaging. */
const plainClass = (cla: number): number => (cla & 0x40 ? cla & 0x4f : cla & 0x03);

/**
 * Whether a command may go again with another Le. Under secure messaging that would put the counter
 * out of step, and on T=0 a PIN command would take the Le for the length of a PIN.
 */
const mayRepeat = ({ cla, ins, data }: ParsedApdu): boolean =>
  data.length === 0 && !isSecured(cla) && !PIN_COMMANDS.includes(ins);

/** The plain class on the command's logical channel, and then its own. GSM SIMs know only A0. */
function classesToFetchWith(cla: number): number[] {
  const plain = plainClass(cla);
  return cla === GSM_CLASS || cla === plain ? [cla] : [plain, cla];
}

/** How many bytes a status word says are waiting for GET RESPONSE. */
function announced(sw: number, cla: number): number {
  const waiting = sw >> 8 === 0x61 || (sw >> 8 === 0x9f && cla === GSM_CLASS);
  return waiting ? sw & 0xff || 256 : 0;
}

/**
 * Whether a T=0 card may hold data that this status word cannot announce. ISO asks for it after
 * 90 00 too, but a needless GET RESPONSE can end a secure session, such as GlobalPlatform's.
 */
function mayHoldData({ cla, ins, p2 }: ParsedApdu, sw: number): boolean {
  const wantsNoAnswer = ins === SELECT && (p2 & 0x0c) === 0x0c;
  // Any other command would break a chain.
  if (wantsNoAnswer || isChained(cla)) return false;
  return isWarning(sw) || (sw === OK && cla === plainClass(cla));
}

/** That a follow-up never went out must not be taken to mean that its command did not. */
function afterRunning(error: unknown): never {
  if (!(error instanceof Acr3901Error) || error.outcomeUnknown) throw error;
  throw new Acr3901Error(error.code, error.message, {
    ...error,
    cause: error.cause,
    outcomeUnknown: true,
  });
}

const tooLong = (limit: string): Acr3901Error =>
  new Acr3901Error('PROTOCOL', `The card's answer has more than ${limit}.`, {
    outcomeUnknown: true,
  });

/** One command and the follow-ups that its answer asks for. */
class Transmission {
  constructor(
    private readonly channel: ApduChannel,
    private readonly command: ParsedApdu,
    /** The first is in use, and the next is tried if the card refuses it. */
    private fetchClasses: number[],
  ) {}

  async run(bytes: Uint8Array): Promise<ResponseApdu> {
    const { cla, data, le, extended } = this.command;
    if (cla === READER_CLASS) return this.#send(bytes);
    if (mayRepeat(this.command)) return this.#collect(await this.#sendCorrectingLe(bytes));
    if (this.channel.protocol !== 0 || !le || data.length === 0) {
      return this.#collect(await this.#send(bytes));
    }
    // T=0 has no room for Le after data, and some ACS readers fail if it is there.
    const reply = await this.#send(extended ? bytes : bytes.slice(0, -1));
    return announced(reply.sw, cla) ? this.#collect(reply, le) : this.#askAnyway(reply, le);
  }

  /** Fetches all that is announced, starting with at most `firstLe` bytes. */
  async #collect(first: ResponseApdu, firstLe = 256): Promise<ResponseApdu> {
    const parts: Uint8Array[] = [];
    let reply = first;
    let { length } = first.data;
    for (let most = firstLe; announced(reply.sw, this.command.cla); most = 256) {
      if (parts.push(reply.data) > MAX_PARTS) throw tooLong(`${MAX_PARTS} parts`);
      reply = await this.#getResponse(Math.min(most, announced(reply.sw, this.command.cla)));
      length += reply.data.length;
      if (length > MAX_ANSWER) break;
    }
    if (length > MAX_ANSWER) throw tooLong(`${MAX_ANSWER} bytes`);
    if (parts.length === 0) return reply;
    const whole = { data: concatBytes(...parts, reply.data), sw: reply.sw };
    return isSuccess(reply.sw) || isWarning(reply.sw)
      ? whole
      : { ...whole, failedCommand: 'GET RESPONSE' };
  }

  /** Asks for data that was not announced. If the card refuses, its first answer stands. */
  async #askAnyway(reply: ResponseApdu, le: number): Promise<ResponseApdu> {
    if (reply.data.length > 0 || !mayHoldData(this.command, reply.sw)) return reply;
    const rest = await this.#collect(await this.#getResponse(Math.min(le, 256)));
    if (rest.failedCommand) return rest;
    if (rest.data.length === 0) return reply;
    if (isSuccess(rest.sw)) return { data: rest.data, sw: reply.sw };
    return isWarning(rest.sw) ? rest : reply;
  }

  async #getResponse(le: number): Promise<ResponseApdu> {
    const [cla, ...others] = this.fetchClasses;
    const reply = await this.#sendCorrectingLe(Uint8Array.of(cla, 0xc0, 0, 0, le)).catch(
      afterRunning,
    );
    if (others.length === 0 || !WRONG_CLASS.includes(reply.sw)) return reply;
    this.fetchClasses = others;
    return this.#getResponse(le);
  }

  async #sendCorrectingLe(bytes: Uint8Array): Promise<ResponseApdu> {
    const reply = await this.#send(bytes);
    if (reply.sw >> 8 !== 0x6c) return reply;
    return this.#send(concatBytes(bytes.subarray(0, 4), [reply.sw & 0xff]));
  }

  async #send(bytes: Uint8Array): Promise<ResponseApdu> {
    return parseResponse(await this.channel.exchange(bytes));
  }
}

/**
 * Checks and sends an APDU, fetches what 61xx announces, and corrects Le after 6Cxx.
 * @example const { data, sw } = await transmit(channel, '00 A4 04 00 00');
 */
export async function transmit(
  channel: ApduChannel,
  apdu: ApduInput,
  options: TransmitOptions = {},
): Promise<ResponseApdu> {
  const bytes = encodeApdu(apdu);
  const command = viewApdu(bytes);
  const fetchClasses =
    options.getResponseClass == null
      ? classesToFetchWith(command.cla)
      : [checkInteger('getResponseClass', options.getResponseClass, 0, 0xff)];
  return runAsUnit(
    channel,
    (lent) => new Transmission(lent, command, fetchClasses).run(bytes),
    options,
  );
}

import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import { GSM_CLASS, READER_CLASS, type ResponseApdu } from './apdu.js';
import { checkAttempt, type PinState, pinState, wrongPin } from './pin.js';
import { attemptsIn, isSuccess, isWrongPin } from './status.js';
import { transmit } from './transmit.js';

export interface PinGuardOptions extends ExchangeOptions {
  /** Allows an attempt at a PIN that is, or may be, the last. */
  lastAttempt?: boolean;
}

const VERIFY = 0x20;
const RESET_RETRY_COUNTER = 0x2c;
/** VERIFY in both forms, CHANGE REFERENCE DATA, and DISABLE and ENABLE VERIFICATION REQUIREMENT. */
const TAKES_PIN = [VERIFY, 0x21, 0x24, 0x26, 0x28];
const SELECT_CARD_TYPE = 0xa4;
const HEADER_AND_LC = 5;

/** By memory card type: the counter that answers a right code, and the command that reads it. */
const ERROR_COUNTERS: Record<number, { full: number; read?: string } | undefined> = {
  3: { full: 0xff },
  4: { full: 0xff },
  5: { full: 0xff, read: 'FF B1 00 00 03' },
  6: { full: 0x07, read: 'FF B1 00 00 04' },
};

const countOnes = (byte: number): number => byte.toString(2).replace(/0/g, '').length;

/** Whether a command with this header compares its data with a PIN, PUK or code. */
function comparesPin([cla, ins, p1]: Uint8Array): boolean {
  if (cla >= 0x80 && cla !== GSM_CLASS) return ins === VERIFY;
  // With any other P1 these carry only a new PIN, or nothing.
  if (ins === RESET_RETRY_COUNTER) return p1 <= 1;
  return TAKES_PIN.includes(ins) && (ins <= 0x21 || p1 === 0);
}

const presentsPin = (command: Uint8Array): boolean =>
  command.length > HEADER_AND_LC && comparesPin(command);

/** A query would break a chain or secure messaging, and could mean anything in a maker's class. */
const allowsQuery = (cla: number): boolean => cla <= 3 || cla >> 4 === 4 || cla === GSM_CLASS;

/**
 * Whether `command` is the start of a PIN command whose PIN was cut off by a space or a line break.
 * The PIN would go out as an APDU of its own, which no trace hides.
 * @example isSplitPin(fromHex('00 20 00 80 04'), fromHex('31 32 33 34')) // true
 */
export function isSplitPin(command: Uint8Array, next?: Uint8Array): boolean {
  if (command.length > HEADER_AND_LC || !comparesPin(command)) return false;
  if (command[4] > 0) return true;
  // Digits and PIN blocks start with 2x or 3x, which no class does.
  return next !== undefined && (next[0] >> 5 === 1 || next[0] === next.length - 1);
}

/**
 * Gives typed or scripted APDUs the guards of `verifyPin`. Show it every command in turn, since it
 * must know which type of memory card was selected.
 * @example
 * await guard.before(card, command);
 * guard.after(command, await transmit(card, command));
 */
export class PinGuard {
  #memoryCardType = 0;

  /** Throws if the command may spend a PIN's last attempt. It asks the card, which spends none. */
  async before(
    channel: ApduChannel,
    command: Uint8Array,
    { lastAttempt, signal, timeout }: PinGuardOptions = {},
  ): Promise<void> {
    const [cla, ins] = command;
    if (cla === READER_CLASS && ins === SELECT_CARD_TYPE) this.#memoryCardType = command[5];
    if (isSplitPin(command)) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'This command announces a PIN, but holds none.', {
        remedy: 'Keep the PIN in the same APDU.',
      });
    }
    if (!presentsPin(command) || lastAttempt === true) return;
    checkAttempt(await this.#state(channel, command, { signal, timeout }));
  }

  /** Throws `WRONG_CODE` or `CARD_LOCKED` if the command held a PIN that the card refused. */
  after(command: Uint8Array, { sw, failedCommand }: ResponseApdu): void {
    if (!presentsPin(command) || failedCommand) return;
    const counter = command[0] === READER_CLASS && ERROR_COUNTERS[this.#memoryCardType];
    if (counter && sw >> 8 === 0x90) {
      if ((sw & 0xff) !== counter.full) throw wrongPin(sw, countOnes(sw & counter.full));
    } else if (isWrongPin(sw)) throw wrongPin(sw, attemptsIn(sw));
  }

  async #state(
    channel: ApduChannel,
    [cla, ins, , reference]: Uint8Array,
    options: ExchangeOptions,
  ): Promise<PinState> {
    // A PUK's counter cannot be asked for in any common way.
    if (allowsQuery(cla) && ins !== RESET_RETRY_COUNTER) {
      return pinState(channel, { ...options, cla, reference });
    }
    const counter = cla === READER_CLASS ? ERROR_COUNTERS[this.#memoryCardType] : undefined;
    if (!counter?.read) return { verified: false };
    const { data, sw } = await transmit(channel, counter.read, options);
    const isKnown = isSuccess(sw) && data.length > 0;
    return {
      verified: false,
      attemptsLeft: isKnown ? countOnes(data[0] & counter.full) : undefined,
    };
  }
}

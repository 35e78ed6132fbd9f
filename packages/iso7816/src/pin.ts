import { checkInteger, encodeUtf8, toBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { GSM_CLASS } from './apdu.js';
import { attemptsIn, isSuccess, isWrongPin, statusError } from './status.js';
import { runAsUnit } from './transaction.js';
import { type CommandOptions, transmit } from './transmit.js';

export interface PinOptions extends CommandOptions {
  /** Which PIN (P2), such as 0x80. There is no default: a guess would spend another PIN's attempts. */
  reference: number;
}

export interface VerifyPinOptions extends PinOptions {
  /** Fills the PIN up to this many bytes with FF. */
  padTo?: number;
  /** Allows an attempt that is, or may be, the last. */
  lastAttempt?: boolean;
}

/** A PIN as bytes or as text, or a function that asks for it. */
export type PinSource = Uint8Array | string | ((state: PinState) => Promise<Uint8Array | string>);

export interface PinState {
  verified: boolean;
  /** Absent if the card does not say. */
  attemptsLeft?: number;
}

const NO_SUCH_PIN = 0x6a88;
/** By reference, where a GSM SIM's answer to STATUS counts the attempts. */
const GSM_COUNTERS: Record<number, number> = { 1: 18, 2: 20 };

const verifyHeader = (options: PinOptions) => ({
  cla: options?.cla ?? 0,
  ins: 0x20,
  p1: 0,
  p2: checkInteger('reference', options?.reference, 0, 0xff),
});

/** Class A0 has no empty VERIFY, and does not tell whether a PIN is verified. */
async function gsmPinState(channel: ApduChannel, options: PinOptions): Promise<PinState> {
  const { data, sw } = await transmit(channel, 'A0 F2 00 00 16', options);
  const counter = isSuccess(sw) ? data[GSM_COUNTERS[options.reference]] : 0;
  // The top bit says that the PIN exists.
  return { verified: false, attemptsLeft: counter & 0x80 ? counter & 0x0f : attemptsIn(sw) };
}

/** Asks for a PIN's state, which spends no attempt. */
export async function pinState(channel: ApduChannel, options: PinOptions): Promise<PinState> {
  const header = verifyHeader(options);
  if (header.cla === GSM_CLASS) return gsmPinState(channel, options);
  const { sw } = await transmit(channel, header, options);
  if (sw === NO_SUCH_PIN) throw statusError('VERIFY', sw);
  return { verified: isSuccess(sw), attemptsLeft: attemptsIn(sw) };
}

function blocked(sw?: number): Acr3901Error {
  return new Acr3901Error('CARD_LOCKED', 'The PIN is blocked.', {
    remedy: "Only the card's unblocking code or its issuer can help.",
    attemptsLeft: 0,
    sw,
  });
}

/** The error for a PIN that the card refused. */
export function wrongPin(sw: number, attemptsLeft?: number): Acr3901Error {
  if (attemptsLeft === 0) return blocked(sw);
  const message = `Wrong PIN. Attempts left: ${attemptsLeft ?? 'unknown'}.`;
  return new Acr3901Error('WRONG_CODE', message, { attemptsLeft, sw });
}

/** Throws unless a PIN in this state may be tried. */
export function checkAttempt({ verified, attemptsLeft }: PinState, lastAttempt?: boolean): void {
  if (attemptsLeft === 0) throw blocked();
  if (verified || (attemptsLeft ?? 1) > 1 || lastAttempt === true) return;
  const risk = attemptsLeft
    ? 'One attempt is left'
    : 'The card does not say how many attempts are left';
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    `${risk}, so a wrong PIN may block it. The PIN was not sent.`,
    { remedy: 'Pass lastAttempt: true to send it.', option: 'lastAttempt', attemptsLeft },
  );
}

function padded(pin: Uint8Array | string, padTo?: number): Uint8Array {
  const digits = typeof pin === 'string' ? encodeUtf8(pin) : toBytes(pin);
  checkInteger("The PIN's length", digits.length, 1, 0xff);
  const data = new Uint8Array(checkInteger('padTo', padTo ?? digits.length, digits.length, 0xff));
  data.fill(0xff).set(digits);
  return data;
}

/**
 * Presents a PIN, once. A string is sent as text, not read as hex. A function is asked for the PIN
 * only if one may be tried. 63Cx, 630x, OpenPGP's 6982 and GSM's 9804 are `WRONG_CODE`; 63C0, 6983
 * and 9840 are `CARD_LOCKED`.
 * @example await verifyPin(card, '1234', { reference: 0x80 });
 */
export async function verifyPin(
  channel: ApduChannel,
  pin: PinSource,
  options: VerifyPinOptions,
): Promise<void> {
  if (typeof pin === 'function') {
    // Outside the transaction, so that the card is not held while someone types.
    const state = await pinState(channel, options);
    checkAttempt(state, options.lastAttempt);
    return verifyPin(channel, await pin(state), options);
  }
  const command = { data: padded(pin, options?.padTo), ...verifyHeader(options) };
  const verify = async (card: ApduChannel): Promise<void> => {
    const before = await pinState(card, options);
    checkAttempt(before, options.lastAttempt);
    const reply = await transmit(card, command, { ...options, secret: true });
    const { sw } = reply;
    if (isSuccess(sw)) return;
    if (!isWrongPin(sw) || reply.failedCommand) throw statusError('VERIFY', reply);

    let attemptsLeft = attemptsIn(sw);
    if (attemptsLeft === undefined && (before.verified || before.attemptsLeft)) {
      // That the PIN was wrong matters more than a failure to count.
      attemptsLeft = (await pinState(card, options).catch(() => undefined))?.attemptsLeft;
    }
    throw wrongPin(sw, attemptsLeft);
  };
  return runAsUnit(channel, verify, options);
}

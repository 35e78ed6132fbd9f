import { checkInteger, toBytes } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import type { CommandOptions } from './files.js';
import { statusError } from './status.js';
import { transmit } from './transmit.js';
import { runAsUnit } from './unit.js';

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

export interface PinState {
  verified: boolean;
  /** Absent if the card does not say. */
  attemptsLeft?: number;
}

const OK = 0x9000;
const NO_SUCH_PIN = 0x6a88;

function attemptsIn(sw: number): number | undefined {
  if (sw === 0x6983) return 0;
  return sw >> 4 === 0x63c ? sw & 15 : undefined;
}

async function sendVerify(
  channel: ApduChannel,
  options: PinOptions,
  data?: Uint8Array,
): Promise<number> {
  const p2 = checkInteger('reference', options?.reference, 0, 0xff);
  return (await transmit(channel, { cla: options.cla ?? 0, ins: 0x20, p1: 0, p2, data }, options))
    .sw;
}

function locked(): Acr3901Error {
  return new Acr3901Error(
    'CARD_LOCKED',
    "The PIN is blocked. Only the card's unblocking code or its issuer can help.",
    {
      attemptsLeft: 0,
    },
  );
}

/** Asks for a PIN's state with an empty VERIFY, which spends no attempt. */
export async function pinState(channel: ApduChannel, options: PinOptions): Promise<PinState> {
  const sw = await sendVerify(channel, options);
  if (sw === NO_SUCH_PIN) throw statusError('VERIFY', sw);
  return { verified: sw === OK, attemptsLeft: attemptsIn(sw) };
}

/**
 * Presents a PIN, once. A string is sent as text, not read as hex.
 * @example await verifyPin(card, '1234', { reference: 0x80 });
 */
export async function verifyPin(
  channel: ApduChannel,
  pin: Uint8Array | string,
  options: VerifyPinOptions,
): Promise<void> {
  const digits = typeof pin === 'string' ? new TextEncoder().encode(pin) : toBytes(pin);
  checkInteger("The PIN's length", digits.length, 1, 0xff);
  const data = new Uint8Array(
    checkInteger('padTo', options?.padTo ?? digits.length, digits.length, 0xff),
  );
  data.fill(0xff).set(digits);

  await runAsUnit(
    channel,
    async (unit) => {
      const { verified, attemptsLeft } = await pinState(unit, options);
      if (attemptsLeft === 0) throw locked();
      if (!verified && (attemptsLeft ?? 1) === 1 && options.lastAttempt !== true) {
        const risk = attemptsLeft
          ? 'One attempt is left'
          : 'The card does not say how many attempts are left';
        throw new Acr3901Error(
          'CONSENT_REQUIRED',
          `${risk}, so a wrong PIN may block it. The PIN was not sent; pass lastAttempt: true to send it.`,
          { attemptsLeft },
        );
      }
      const sw = await sendVerify(unit, options, data);
      const left = attemptsIn(sw);
      if (left === 0) throw locked();
      if (left || sw === 0x6300) {
        const message = `Wrong PIN. Attempts left: ${left ?? 'unknown'}.`;
        throw new Acr3901Error('WRONG_CODE', message, { attemptsLeft: left, sw });
      }
      if (sw !== OK) throw statusError('VERIFY', sw);
    },
    options,
  );
}

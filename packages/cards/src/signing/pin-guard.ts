// The one path on which a PIN or PUK goes to a card.
import { type ResponseApdu, transmit } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel, type CallOptions, hasCode } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { fileStatusError, isAccepted, transmitRaw } from '../commands.js';
import { withSecretTransaction } from '../recognise.js';
import { OK } from '../status.js';
import type { Code, CodeFormat, CodeSession, Present } from './key-driver.js';

/**
 * A PIN or PUK, or a function that asks for it. The function is called once, and only if the code
 * may be tried. It may take its time, and the card is free meanwhile. `attemptsLeft` is absent if
 * the card does not say.
 */
export type PinInput =
  string | ((state: { name: string; attemptsLeft?: number }) => string | Promise<string>);

/** What every call takes that may spend an attempt at a PIN or PUK. */
export interface AttemptOptions extends CallOptions {
  /** Allows an attempt that is, or may be, the last. Without it that is `CONSENT_REQUIRED`. */
  lastAttempt?: boolean;
}

const CALL = 'The call';
const BLOCKED = [0x6983, 0x6984];
/** A wrong code, with no word on the attempts left. */
const REJECTED = [0x6300, 0x6982];

/** Gives the code if it has the form that the card takes. The error never quotes it. */
export function checkCode(option: string, code: unknown, format: CodeFormat): string {
  if (typeof code === 'string' && format.fits(code)) return code;
  const name = option === 'newPin' ? `new ${format.name}` : format.name;
  const message = `The ${name} must have ${format.rule}. It was not sent.`;
  throw new Acr3901Error('INVALID_ARGUMENT', message, { option });
}

function blocked({ name, blockedRemedy }: Code<CodeSession>, sw?: number): Acr3901Error {
  return new Acr3901Error('CARD_LOCKED', `The ${name} has no attempts left.`, {
    remedy: blockedRemedy ?? 'Unblock it with the PUK.',
    attemptsLeft: 0,
    sw,
  });
}

function checkAttempts(code: Code<CodeSession>, session: CodeSession, lastAttempt?: boolean): void {
  const { attemptsLeft, verified } = session;
  if (attemptsLeft === 0) throw blocked(code);
  if (verified || (attemptsLeft ?? 1) > 1 || lastAttempt === true) return;
  const risk = attemptsLeft
    ? 'One attempt is left'
    : 'The card does not say how many attempts are left';
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    `${risk}, so a wrong ${code.name} may block it. The ${code.name} was not sent.`,
    { remedy: 'Pass lastAttempt: true to send it.', option: 'lastAttempt', attemptsLeft },
  );
}

/** The YubiKey NEO says 630x for 63Cx. */
function attemptsIn(sw: number): number | undefined {
  if (BLOCKED.includes(sw)) return 0;
  return sw >> 4 === 0x63c || (sw >> 4 === 0x630 && sw !== 0x6300) ? sw & 15 : undefined;
}

/** The error for a card's refusal of the command that carried the code. */
async function rejection(
  card: ApduChannel,
  code: Code<CodeSession>,
  { sw, failedCommand }: ResponseApdu,
): Promise<Acr3901Error> {
  if (failedCommand || (attemptsIn(sw) === undefined && !REJECTED.includes(sw)))
    return fileStatusError(failedCommand ?? 'the command', code.name, sw);
  // That the code was wrong matters more than a failure to count.
  const attemptsLeft =
    attemptsIn(sw) ?? (await code.open(card).catch(() => undefined))?.attemptsLeft;
  if (attemptsLeft === 0) return blocked(code, sw);
  const message = `Wrong ${code.name}. Attempts left: ${attemptsLeft ?? 'unknown'}.`;
  return new Acr3901Error('WRONG_CODE', message, { attemptsLeft, sw });
}

/** A failure here must not hide the outcome: a caller who retried a change would spend an attempt. */
async function logOut(card: ApduChannel, commands: string[]): Promise<void> {
  for (const command of commands) {
    const reply = await transmitRaw(card, command).catch(() => undefined);
    if (!reply || isAccepted(reply.sw)) return;
  }
}

/** The same channel, which sends nothing once `signal` has fired. */
function untilAborted(card: ApduChannel, signal?: AbortSignal): ApduChannel {
  const { atr, protocol, readSize } = card;
  return {
    atr,
    protocol,
    readSize,
    async exchange(command, options) {
      checkSignal(CALL, signal);
      return card.exchange(command, options);
    },
  };
}

/** The attempts left at a code, which must be one that may be tried. */
export async function requireAttempt(
  channel: ApduChannel,
  code: Code<CodeSession>,
  options: AttemptOptions,
): Promise<number | undefined> {
  const session = await withSecretTransaction(channel, options, code.open);
  checkAttempts(code, session, options.lastAttempt);
  return session.attemptsLeft;
}

/** Waits for a person's answer, with no time limit. */
export function ask(prompt: () => string | Promise<string>, signal?: AbortSignal): Promise<string> {
  checkSignal(CALL, signal);
  return wait(Promise.resolve(prompt()), CALL, { signal });
}

/** The code that `input` is or gives, checked for form. `option` names it in an error. */
export async function obtainCode(
  channel: ApduChannel,
  code: Code<CodeSession>,
  option: string,
  input: PinInput | undefined,
  options: AttemptOptions,
): Promise<string> {
  if (typeof input !== 'function') return checkCode(option, input, code);
  const attemptsLeft = await requireAttempt(channel, code, options);
  const answer = await ask(() => input({ name: code.name, attemptsLeft }), options.signal);
  return checkCode(option, answer, code);
}

/**
 * Selects, checks the attempts left, runs `use` and logs out, as one transaction. An abort rejects
 * at once and stops `use`, but the transaction lives on until the card is logged out.
 */
export async function withCode<Session extends CodeSession, Result>(
  channel: ApduChannel,
  code: Code<Session>,
  { signal, timeout, lastAttempt }: AttemptOptions,
  use: (session: Session, present: Present) => Promise<Result>,
): Promise<Result> {
  if (signal && typeof signal.addEventListener !== 'function')
    throw new Acr3901Error('INVALID_ARGUMENT', 'The signal must be an AbortSignal.');
  checkSignal(CALL, signal);
  let isPresented = false;
  const transaction = withSecretTransaction(channel, { timeout }, async (held) => {
    const card = untilAborted(held, signal);
    const session = await code.open(card);
    checkAttempts(code, session, lastAttempt);
    try {
      return await use(session, async (command) => {
        isPresented = true;
        const reply = await transmit(card, command);
        if (reply.sw !== OK) throw await rejection(card, code, reply);
      });
    } finally {
      if (isPresented) await logOut(held, session.logOut);
    }
  });
  try {
    return await wait(transaction, CALL, { signal });
  } catch (error) {
    if (!isPresented || !hasCode(error, 'ABORTED')) throw error;
    throw new Acr3901Error('ABORTED', error.message, { cause: error.cause, outcomeUnknown: true });
  }
}

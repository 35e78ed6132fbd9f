import { equalBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions, hasCode } from '@acr3901/types';
import { exactBytes } from './arguments.js';
import { isUniform } from './chip.js';
import { type Operation, unexpectedStatus } from './operation.js';
import type { BytesOrHex, CodeOptions } from './options.js';
import type { Runner } from './runner.js';

/** The attempts left at a code. */
export interface ErrorCounter {
  attemptsLeft: number;
  /** Whether the next attempt may be the last, and so needs `lastAttempt: true`. */
  lastAttempt: boolean;
  /** The counter byte as the chip holds it. */
  raw: number;
}

/** The calls of a card with one code. */
export interface CodeCalls {
  /** Costs no attempt. */
  readErrorCounter(options?: CallOptions): Promise<ErrorCounter>;
  /** Resets the card and sends the code once. The card stays unlocked until it loses power. */
  presentCode(code: BytesOrHex, options?: CodeOptions): Promise<void>;
  /** Presents `code`, replaces it and checks the new one, by presenting it where it is masked. */
  changeCode(code: BytesOrHex, newCode: BytesOrHex, options?: CodeOptions): Promise<void>;
}

/** The one code of a chip. */
export interface ChipCode {
  readonly name: string;
  readonly length: number;
  /** Where the code lies, if that is in main memory. */
  readonly address?: number;
  /** `replace` erases the code and then writes it, so it can stop at all ones. */
  readonly erasesFirst?: boolean;
  readCounter(op: Operation): Promise<ErrorCounter>;
  /** Sends the code, and throws unless the chip accepts it. */
  present(op: Operation, code: Uint8Array): Promise<void>;
  replace(op: Operation, code: Uint8Array): Promise<void>;
  /** The code's cells, which many chips mask. */
  readBack(op: Operation): Promise<Uint8Array>;
}

/** A counter is a row of bits, and which one goes next varies, so only their number counts. */
export function countOnes(bytes: Iterable<number>): number {
  let ones = 0;
  for (let byte of bytes) for (; byte > 0; byte >>= 1) ones += byte & 1;
  return ones;
}

export function errorCounter(raw: number, mask = 0xff): ErrorCounter {
  const attemptsLeft = countOnes([raw & mask]);
  return { attemptsLeft, lastAttempt: attemptsLeft === 1, raw };
}

export const locked = (name: string): Acr3901Error =>
  new Acr3901Error('CARD_LOCKED', `No attempt at the ${name} is left: it is blocked for good.`, {
    attemptsLeft: 0,
  });

export function checkAttempt(
  op: Operation,
  name: string,
  { attemptsLeft, lastAttempt }: Omit<ErrorCounter, 'raw'>,
): void {
  if (attemptsLeft === 0) throw locked(name);
  if (!lastAttempt || op.options.lastAttempt === true) return;
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    `This ${attemptsLeft === 1 ? 'is' : 'may be'} the last attempt at the ${name}; a wrong one ` +
      'blocks it for good. It was not sent.',
    {
      attemptsLeft,
      option: 'lastAttempt',
      remedy: 'If you are sure of it, pass `lastAttempt: true`.',
    },
  );
}

export function rejected(
  name: string,
  { attemptsLeft, lastAttempt }: Omit<ErrorCounter, 'raw'>,
): Acr3901Error {
  if (attemptsLeft === 0) return locked(name);
  let left = `${attemptsLeft} attempts are left`;
  if (lastAttempt)
    left = attemptsLeft === 1 ? '1 attempt is left' : 'The next attempt may be the last';
  return new Acr3901Error('WRONG_CODE', `Wrong ${name}. ${left}.`, { attemptsLeft });
}

/** Sends a code to a chip that answers `90` and its counter, so that `90 00` means locked. */
export async function presentForCounter(op: Operation, apdu: Uint8Array): Promise<number> {
  const { sw } = await op.send(apdu, true);
  if (sw >> 8 !== 0x90) throw unexpectedStatus(apdu, sw);
  op.outcomeUnknown = false;
  return sw & 0xff;
}

export async function unlock(op: Operation, chipCode: ChipCode, code: Uint8Array): Promise<void> {
  // An unlocked chip passes any code, and someone else may have unlocked it.
  await op.select();
  checkAttempt(op, chipCode.name, await chipCode.readCounter(op));
  await chipCode.present(op, code);
  op.granted.add('code');
}

async function confirmChange(
  op: Operation,
  chipCode: ChipCode,
  oldCode: Uint8Array,
  newCode: Uint8Array,
): Promise<void> {
  const failed = (message: string, attemptsLeft?: number): Acr3901Error => {
    op.outcomeUnknown = false;
    op.warning = undefined;
    return new Acr3901Error('VERIFY_FAILED', message, { address: chipCode.address, attemptsLeft });
  };
  const shown = await chipCode.readBack(op);
  const masked = isUniform(shown) && (shown[0] === 0x00 || shown[0] === 0xff);
  if (!masked && equalBytes(shown, newCode)) return;
  if (!masked && equalBytes(shown, oldCode))
    throw failed(`The card kept its old ${chipCode.name}.`);
  // Only presenting it can tell. The counter has just been refilled, so this is never the last try.
  try {
    await unlock(op, chipCode, newCode);
  } catch (error) {
    if (!hasCode(error, 'WRONG_CODE')) throw error;
    const held = chipCode.erasesFirst
      ? 'it may be all ones or the old one'
      : 'the old one may still hold';
    throw failed(
      `The card refuses the new ${chipCode.name}, so ${held}. The check cost an attempt.`,
      error.attemptsLeft,
    );
  }
}

export function codeCalls(runner: Runner, chipCode: ChipCode): CodeCalls {
  return {
    readErrorCounter: (options) => runner.run(options, (op) => chipCode.readCounter(op)),
    async presentCode(input, options) {
      const code = exactBytes(chipCode.name, input, chipCode.length);
      return runner.run(options, (op) => unlock(op, chipCode, code));
    },
    async changeCode(oldInput, newInput, options) {
      const oldCode = exactBytes(chipCode.name, oldInput, chipCode.length);
      const newCode = exactBytes(`new ${chipCode.name}`, newInput, chipCode.length);
      return runner.run(options, async (op) => {
        await unlock(op, chipCode, oldCode);
        if (equalBytes(oldCode, newCode)) return;
        await chipCode.replace(op, newCode);
        await confirmChange(op, chipCode, oldCode, newCode);
      });
    },
  };
}

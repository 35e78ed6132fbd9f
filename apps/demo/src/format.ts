import { toHex } from '@acr3901/codec';
import { Acr3901Error, type ErrorCode } from '@acr3901/types';

export const spaced = (bytes: ArrayLike<number>): string => toHex(bytes, ' ');

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export const clock = (time: Date): string => time.toLocaleTimeString('en-GB');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The remedies of these name a call or an option. The page has buttons in their place. */
const FOR_PROGRAMS: ErrorCode[] = ['CARD_REMOVED', 'TIMEOUT', 'PROTOCOL'];

/** An error for someone with a page, not a program. */
export function describeError(error: unknown): string {
  if (!(error instanceof Acr3901Error)) return error instanceof Error ? error.message : `${error}`;
  if (error.reason === 'wrong-model') return `${error.problem} Choose another chip.`;
  const forPrograms = error.option !== undefined || FOR_PROGRAMS.includes(error.code);
  return forPrograms ? error.problem : error.message;
}

import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

export const spaced = (bytes: ArrayLike<number>): string => toHex(bytes, ' ');

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export const clock = (time: Date): string => time.toLocaleTimeString('en-GB');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** An error for someone with a page, not a program: a remedy that names an option is left out. */
export function describeError(error: unknown): string {
  if (!(error instanceof Acr3901Error)) return error instanceof Error ? error.message : `${error}`;
  const { problem, remedy, option, reason, outcomeUnknown, written } = error;
  const forPrograms = option !== undefined || reason === 'key-barred';
  // An error with a count of bytes has already said how far the work got.
  const doubt = outcomeUnknown && written === undefined && 'The card may have run the command.';
  return [problem, doubt, !forPrograms && remedy].filter(Boolean).join(' ');
}

import { toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

export const spaced = (bytes: ArrayLike<number>): string => toHex(bytes, ' ');

export const hexNumber = (value: number, digits: number = 2): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

export const isPrintable = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

export const asText = (bytes: ArrayLike<number>): string =>
  Array.from(bytes, (byte) => (isPrintable(byte) ? String.fromCharCode(byte) : '·')).join('');

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export const clock = (time: Date): string => time.toLocaleTimeString('en-GB');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** An error for someone with a page, not a program: advice that names an option is left out. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const sentences = message.split(/(?<=\.) /).filter((sentence) => !sentence.includes('`'));
  const unknown =
    error instanceof Acr3901Error && error.outcomeUnknown && !/may have/.test(message);
  return `${sentences.join(' ')}${unknown ? ' The card may have run the command.' : ''}`;
}

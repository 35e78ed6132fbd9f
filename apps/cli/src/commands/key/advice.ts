import { Acr3901Error } from '@acr3901/types';
import type { Context } from '../../context.js';

const ONE_AT_A_TIME = 'Each wrong key spends one of a few attempts, so stop at the one that works.';

/** What the commands in the advice must name. */
export interface Whereabouts {
  backup: string;
  newKeyFile: string;
  /** From `readerFlags`. */
  reader: string;
}

/**
 * The options that reach the same reader where it asks for its key. Without them a key could be
 * tried on another reader, or over USB, where any key seems to work.
 */
export function readerFlags({ route: { kind, name }, options }: Context): string {
  if (kind === 'sim')
    return `--reader sim${options.simState ? ` --sim-state "${options.simState}"` : ''}`;
  return kind === 'ble' && name ? `--reader "ble:${name}"` : '--reader ble';
}

const trial = ({ backup, reader }: Whereabouts, which: string): string[] => [
  `  acr3901 key extract "${backup}" ${which} ${which}-key.txt`,
  `  acr3901 ${reader} --key-file ${which}-key.txt info`,
];

const newKeyTrial = ({ reader, newKeyFile }: Whereabouts): string =>
  `  acr3901 ${reader} --key-file "${newKeyFile}" info`;

/** `cause`, with its code and details, under a message of several lines. */
export function retold(cause: unknown, lines: string[], outcomeUnknown: boolean): Acr3901Error {
  const known = cause instanceof Acr3901Error ? cause : undefined;
  const message = [known?.message ?? `Unexpected failure: ${cause}`, ...lines].join('\n');
  return new Acr3901Error(known?.code ?? 'DISCONNECTED', message, {
    ...known,
    cause,
    outcomeUnknown,
  });
}

export const unknownOutcome = (where: Whereabouts): string[] => [
  'The outcome is unknown: the reader may have the old key or the new one.',
  `Both are in ${where.backup}. Do not rotate again yet.`,
  'Switch the reader off, then to Bluetooth, and try the new key:',
  newKeyTrial(where),
  'If it is refused, try the old one, and last of all "chained" in place of "old":',
  ...trial(where, 'old'),
  ONE_AT_A_TIME,
];

export const newKeyRefused = (where: Whereabouts): string[] => [
  'The reader accepted the rewrite and then refused the new key, so the outcome is unknown.',
  `The keys are in ${where.backup}. Do not rotate again yet.`,
  'Its firmware may have stored a variant of the key. Switch it off and on, and try:',
  ...trial(where, 'chained'),
  'If that is refused, try "new" (with --force before info), and last of all "old".',
  ONE_AT_A_TIME,
];

export const notProven = (where: Whereabouts): string[] => [
  'The reader accepted the new key, but it is not proven yet.',
  `Keep ${where.backup} until this works with the switch on Bluetooth:`,
  newKeyTrial(where),
];

import { Acr3901Error } from '@acr3901/types';

const ONE_AT_A_TIME = 'Each wrong key spends one of a few attempts, so stop at the one that works.';

const trial = (backup: string, which: string): string[] => [
  `  acr3901 key extract "${backup}" ${which} ${which}-key.txt`,
  `  acr3901 --key-file ${which}-key.txt info`,
];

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

export const unknownOutcome = (backup: string, newKeyFile: string): string[] => [
  'The outcome is unknown: the reader may have the old key or the new one.',
  `Both are in ${backup}. Do not rotate again yet.`,
  'Switch the reader off, then to Bluetooth, and try the new key:',
  `  acr3901 --key-file "${newKeyFile}" info`,
  'If it is refused, try the old one, and last of all "chained" in place of "old":',
  ...trial(backup, 'old'),
  ONE_AT_A_TIME,
];

export const newKeyRefused = (backup: string): string[] => [
  'The reader accepted the rewrite and then refused the new key, so the outcome is unknown.',
  `The keys are in ${backup}. Do not rotate again yet.`,
  'Its firmware may have stored a variant of the key. Switch it off and on, and try:',
  ...trial(backup, 'chained'),
  'If that is refused, try "new" (with --force before info), and last of all "old".',
  ONE_AT_A_TIME,
];

export const notProven = (backup: string, newKeyFile: string): string[] => [
  'The reader accepted the new key, but it is not proven yet.',
  `Keep ${backup} until this works with the switch on Bluetooth:`,
  `  acr3901 --reader ble --key-file "${newKeyFile}" info`,
];

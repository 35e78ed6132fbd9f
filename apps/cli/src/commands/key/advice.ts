import { Acr3901Error } from '@acr3901/types';
import type { Context } from '../../context.js';

const ONE_AT_A_TIME = 'Each wrong key spends one of a few attempts, so stop at the one that works.';

/** What the commands in the advice must name. */
export interface RecoveryPaths {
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

const commandsToTry = ({ backup, reader }: RecoveryPaths, which: string): string[] => [
  `  acr3901 key extract "${backup}" ${which} ${which}-key.txt`,
  `  acr3901 ${reader} --key-file ${which}-key.txt info`,
];

const commandToTryNewKey = ({ reader, newKeyFile }: RecoveryPaths): string =>
  `  acr3901 ${reader} --key-file "${newKeyFile}" info`;

export const untilProven = (paths: RecoveryPaths): string[] => [
  `Keep ${paths.backup} until this works with the switch on Bluetooth:`,
  commandToTryNewKey(paths),
];

/** The commands that find the key again, by the reason of a rotation's error. */
const ADVICE: Record<string, ((paths: RecoveryPaths) => string[]) | undefined> = {
  'rewrite-refused': () => ['Is --key-file its current key?'],
  'rewrite-unanswered': (paths) => [
    `Both are in ${paths.backup}. Do not rotate again yet.`,
    'Switch the reader off, then to Bluetooth, and try the new key:',
    commandToTryNewKey(paths),
    'If it is refused, try the old one, and last of all "chained" with --force before info:',
    ...commandsToTry(paths, 'old'),
    ONE_AT_A_TIME,
  ],
  'new-key-refused': (paths) => [
    `The keys are in ${paths.backup}. Do not rotate again yet.`,
    'Its firmware may have stored a variant of the key. Switch it off and on, and try:',
    ...commandsToTry(paths, 'chained'),
    'If that is refused, try "new" and last of all "old", each with --force before info.',
    ONE_AT_A_TIME,
  ],
  'new-key-unproven': untilProven,
};

/** A rotation's error, with commands in place of its remedy. */
export function withAdvice(error: unknown, paths: RecoveryPaths): unknown {
  if (!(error instanceof Acr3901Error)) return error;
  const advice = ADVICE[error.reason ?? '']?.(paths);
  if (!advice) return error;
  const { code, problem, readerCode, outcomeUnknown } = error;
  const details = { cause: error, readerCode, outcomeUnknown };
  return new Acr3901Error(code, [problem, ...advice].join('\n'), details);
}

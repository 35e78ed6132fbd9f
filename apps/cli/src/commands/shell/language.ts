import { fromHex } from '@acr3901/codec';
import {
  type CommandOutcome,
  encodeApdu,
  type Retention,
  retentionOf,
  type SelectTarget,
} from '@acr3901/iso7816';
import { usageError } from '../../failure.js';
import { table } from '../../output.js';
import { type PinChoice, parsePinChoice, parseRange, parseTarget, type Range } from './operands.js';

const WORDS = ['atr', 'reset', 'help', 'exit', 'quit'] as const;
const WITH_OPERANDS = ['raw', 'select', 'read', 'pin'];

export type Request =
  | { kind: (typeof WORDS)[number] }
  | { kind: 'apdu'; command: Uint8Array; raw: boolean; lastAttempt: boolean }
  | { kind: 'select'; target: SelectTarget }
  | { kind: 'read'; range: Range }
  | { kind: 'pin'; choice: PinChoice };

export const HELP = [
  'Type an APDU or a command. A # or // starts a comment.',
  '',
  ...table([
    ['', '00 A4 04 00 00', 'send an APDU, and follow 61xx and 6Cxx'],
    ['', '  --last-attempt', 'allow a PIN in it to spend the last attempt'],
    ['', 'raw APDU', 'send it untouched, with no guard for a PIN'],
    ['', 'select 0101', 'select a file, a path (3F00/0101) or an application'],
    ['', 'read [OFFSET [LENGTH]]', 'read the selected file, or all its records'],
    ['', 'pin 80', 'ask for the PIN of this reference, and verify it'],
    ['', '  --pad LENGTH', 'fill it up with FF'],
    ['', '  --last-attempt', 'allow an attempt that may be the last'],
    ['', 'atr', "explain the card's answer to reset"],
    ['', 'reset', "cut and restore the card's power"],
    ['', 'help', 'show this'],
    ['', 'exit, quit', 'power the card off and leave, as Ctrl-D does'],
  ]),
  '',
  'Tab completes commands and earlier APDUs. Ctrl-C aborts a command or clears',
  'the line. Up recalls earlier lines, but leaves out PIN and key commands.',
];

const uncommented = (line: string): string => line.split(/#|\/\//, 1)[0];

/** A line without its comment, and with single spaces. */
export const tidy = (line: string): string => uncommented(line).trim().replace(/\s+/g, ' ');

/** Letters that cannot be the start of hex. */
export const isWord = (text: string): boolean => /^[a-f]*[g-z][a-z]*$/i.test(text);

/** Gives nothing for a blank line or a comment. No error quotes the line, which may hold a PIN. */
export function parseLine(line: string): Request | undefined {
  if (/[\0\ufffd]/.test(uncommented(line))) throw usageError('This is not text in UTF-8.');
  const [typed, ...rest] = tidy(line).split(' ');
  const first = typed.toLowerCase();
  if (!first) return undefined;
  if (first === 'select') return { kind: first, target: parseTarget(rest.join(' ')) };
  if (first === 'read') return { kind: first, range: parseRange(rest) };
  if (first === 'pin') return { kind: first, choice: parsePinChoice(rest) };
  const kind = first === '?' ? 'help' : WORDS.find((word) => word === first);
  if (kind && rest.length > 0) throw usageError(`Nothing may follow ${kind} but a comment.`);
  if (kind) return { kind };

  const raw = first === 'raw';
  if (raw && rest.length === 0) throw usageError('An APDU must follow raw.');
  if (!raw && isWord(first)) {
    throw usageError(
      `That is neither hex nor a command (${[...WITH_OPERANDS, ...WORDS].join(', ')}).`,
    );
  }
  // Blanks in place of the word keep the positions in an error true.
  const hex = uncommented(raw ? line.replace(/raw/i, '   ') : line);
  const [bytes, afterFlag] = hex.split(/--last-attempt(?=\s*$)/);
  const lastAttempt = afterFlag !== undefined;
  return { kind: 'apdu', command: encodeApdu(fromHex(bytes)), raw, lastAttempt };
}

/** How long the history may keep a line. `pin` is left out, or Up would repeat its consent. */
export function retentionOfLine(request: Request, outcome: CommandOutcome): Retention {
  if (request.kind === 'apdu') return retentionOf(request.command, outcome);
  return ['pin', 'exit', 'quit'].includes(request.kind) ? 'never' : 'file';
}

/** The commands and earlier lines that start with what was typed, in the case that it was typed. */
export function complete(typed: string, earlier: readonly string[]): string[] {
  const start = typed.toLowerCase();
  const apdus = earlier.map((line) => line.replace(/^raw /i, ''));
  let known = [...WITH_OPERANDS.map((word) => `${word} `), ...WORDS, ...(start ? apdus : [])];
  if (start.startsWith('raw ')) known = apdus.map((apdu) => `raw ${apdu}`);
  const hits = known.filter((line) => line.toLowerCase().startsWith(start));
  return [...new Set(hits.map((line) => typed + line.slice(typed.length)))];
}

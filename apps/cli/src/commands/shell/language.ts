import { fromHex } from '@acr3901/codec';
import { encodeApdu } from '@acr3901/iso7816';
import { usageError } from '../../failure.js';
import { table } from '../../output.js';

const WORDS = ['atr', 'reset', 'help', 'exit', 'quit'] as const;

export type Request =
  { kind: (typeof WORDS)[number] } | { kind: 'apdu'; command: Uint8Array; raw: boolean };

export const HELP = [
  'Type an APDU or a command. A # starts a comment.',
  '',
  ...table([
    ['', '00 A4 04 00 00', 'send an APDU, and follow 61xx and 6Cxx'],
    ['', 'raw APDU', 'send it untouched, and follow neither'],
    ['', 'atr', "explain the card's answer to reset"],
    ['', 'reset', "cut and restore the card's power"],
    ['', 'help', 'show this'],
    ['', 'exit, quit', 'power the card off and leave, as Ctrl-D does'],
  ]),
  '',
  'Tab completes commands and earlier APDUs. Ctrl-C aborts a command or clears',
  'the line. Up recalls earlier lines, but leaves out PIN and key commands.',
];

const uncommented = (line: string): string => line.split('#', 1)[0];

/** A line without its comment, and with single spaces. */
export const tidy = (line: string): string => uncommented(line).trim().replace(/\s+/g, ' ');

/** Letters that cannot be the start of hex. */
export const isWord = (text: string): boolean => /^[a-f]*[g-z][a-z]*$/i.test(text);

/** Gives nothing for a blank line or a comment. No error quotes the line, which may hold a PIN. */
export function parseLine(line: string): Request | undefined {
  const [first, ...rest] = tidy(line).toLowerCase().split(' ');
  if (!first) return undefined;
  const kind = first === '?' ? 'help' : WORDS.find((word) => word === first);
  if (kind && rest.length > 0) throw usageError(`Nothing may follow ${kind} but a # comment.`);
  if (kind) return { kind };

  const raw = first === 'raw';
  if (raw && rest.length === 0) throw usageError('An APDU must follow raw.');
  if (!raw && isWord(first)) {
    throw usageError(`That is neither hex nor a command (raw, ${WORDS.join(', ')}).`);
  }
  // Blanks in place of the word keep the positions in an error true.
  const hex = uncommented(raw ? line.replace(/raw/i, '   ') : line);
  return { kind: 'apdu', command: encodeApdu(fromHex(hex)), raw };
}

/** The commands and earlier lines that start with what was typed, in the case that it was typed. */
export function complete(typed: string, earlier: readonly string[]): string[] {
  const start = typed.toLowerCase();
  const apdus = earlier.map((line) => line.replace(/^raw /i, ''));
  let known = ['raw ', ...WORDS, ...(start ? apdus : [])];
  if (start.startsWith('raw ')) known = apdus.map((apdu) => `raw ${apdu}`);
  const hits = known.filter((line) => line.toLowerCase().startsWith(start));
  return [...new Set(hits.map((line) => typed + line.slice(typed.length)))];
}

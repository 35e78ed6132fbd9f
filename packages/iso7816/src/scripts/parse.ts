import { decodeTextFile, toBytes, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { viewApdu } from '../apdu.js';
import { isSplitPin } from '../pin-guard.js';
import type { Expectation } from './expectation.js';
import { type Line, Lines, TRY_ACS } from './lines.js';

export const SCRIPT_FORMATS = ['scriptor', 'acs'] as const;

/** In `acs`, every command is followed by the response that it must get. */
export type ScriptFormat = (typeof SCRIPT_FORMATS)[number];

export interface ScriptOptions {
  /** `scriptor` by default. */
  format?: ScriptFormat;
  /** Lets through an APDU whose lengths do not add up. */
  unchecked?: boolean;
  /** What errors call the script, such as its file's name. */
  source?: string;
}

export interface ScriptCommand {
  line: number;
  command: Uint8Array;
  expected?: Expectation;
}

export interface ScriptReset {
  line: number;
  reset: true;
}

export type ScriptStep = ScriptCommand | ScriptReset;

/** A script without faults. It holds only its text, and makes the steps as they are asked for. */
export interface Script extends Iterable<ScriptStep> {
  readonly source: string;
  /** The number of steps. */
  readonly length: number;
}

const COMMENTS = { scriptor: /(#|\/\/).*/, acs: /([#;]|\/\/).*/ };

function readCommand(
  lines: Lines,
  line: Line,
  { format, unchecked }: ScriptOptions,
  previous?: Uint8Array,
): Uint8Array {
  const [command] = lines.readHex(line, String);
  if (!unchecked && (isSplitPin(command) || (previous && isSplitPin(previous, command)))) {
    throw lines.fault(line, 'A PIN is parted from its command here.', {
      remedy: 'Put both on one line, or end the first with "\\".',
    });
  }
  if (command.length < 4) {
    const mayBeStatus = format === 'scriptor' && command.length === 2;
    const problem = `An APDU has at least 4 bytes, and this has ${command.length}.`;
    throw lines.fault(line, problem, mayBeStatus ? TRY_ACS : undefined);
  }
  try {
    if (!unchecked) viewApdu(command);
  } catch (error) {
    throw lines.fault(line, (error as Acr3901Error).message, {
      option: 'unchecked',
      remedy: 'To send it anyway, pass unchecked: true.',
    });
  }
  return command;
}

function readExpectation(lines: Lines, command: Line): Expectation {
  const line = lines.next();
  if (!line || line.word) throw lines.fault(command, 'No expected response follows this command.');
  // Read as ordinary hex with each X as 0 and as F, the two differ exactly where an X stood.
  const xAs = (digit: string) => (text: string) => text.replace(/x/gi, digit);
  const [low, high] = lines.readHex(line, xAs('0'), xAs('F')).map((bytes) => toHex(bytes));
  if (low.length < 4) {
    throw lines.fault(line, 'An expected response has at least the 2 bytes of its status word.');
  }
  const pattern = low.replace(/0/g, (zero, at) => (high[at] === zero ? zero : 'X'));
  return { line: line.line, pattern };
}

function* stepsOf(text: string, options: Required<ScriptOptions>): Generator<ScriptStep> {
  const lines = new Lines(options.source, text, COMMENTS[options.format]);
  let previous: Uint8Array | undefined;
  for (let next = lines.next(); next && next.word !== 'exit'; next = lines.next()) {
    const { line } = next;
    if (next.word === 'reset') {
      yield { line, reset: true };
      continue;
    }
    const command = readCommand(lines, next, options, previous);
    previous = command;
    yield options.format === 'acs'
      ? { line, command, expected: readExpectation(lines, next) }
      : { line, command };
  }
}

/**
 * Checks a whole script, given as text or as the bytes of a file in UTF-8 or UTF-16. A fault is
 * `INVALID_ARGUMENT` with its `line` and `column`, and never quotes the text, which may hold a PIN.
 * @example parseScript('00 84 00 00 02\nXX XX 90 00', { format: 'acs' })
 */
export function parseScript(input: string | Uint8Array, options: ScriptOptions = {}): Script {
  const { format = 'scriptor', unchecked = false, source = 'The script' } = options;
  if (!SCRIPT_FORMATS.includes(format)) {
    throw new Acr3901Error('INVALID_ARGUMENT', `format must be ${SCRIPT_FORMATS.join(' or ')}.`);
  }
  const text = typeof input === 'string' ? input : decodeTextFile(toBytes(input));
  const steps = (): Generator<ScriptStep> => stepsOf(text, { format, unchecked, source });
  let length = 0;
  for (const _ of steps()) length++;
  if (length === 0 && format === 'acs') {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `${source} holds no command, so it would pass without checking anything.`,
    );
  }
  return { source, length, [Symbol.iterator]: steps };
}

import { parseApdu } from '@acr3901/iso7816';
import type { Acr3901Error } from '@acr3901/types';
import { type Place, PlacedError, usageError } from '../../failure.js';
import { readHexLine } from '../../hex-line.js';
import { numberedLines } from '../../text.js';
import { type Expectation, expectationFrom } from './expectation.js';

export const FORMATS = ['scriptor', 'acs'] as const;

export interface Script {
  /** The file's name, for messages. */
  source: string;
  text: string;
  format: (typeof FORMATS)[number];
  /** Lets through an APDU whose lengths do not add up. */
  unchecked?: boolean;
}

export type Step =
  { line: number; reset: true } | { line: number; command: Uint8Array; expected?: Expectation };

/** The longest command, and more than the longest response. */
const MAX_BYTES = 65_544;

/** A line without its comment. Its columns are those of the file. */
interface Line extends Required<Place> {
  text: string;
  word?: 'reset' | 'exit';
  continues: boolean;
}

function* linesOf({ text: whole, format }: Script): Generator<Line> {
  const comment = format === 'acs' ? /[#;].*/ : /#.*/;
  for (const [line, full] of numberedLines(whole)) {
    const text = full.replace(comment, '').trimEnd();
    if (text === '') continue;
    const word = /^\s*(reset|exit)$/i.exec(text)?.[1].toLowerCase() as Line['word'];
    const continues = text.endsWith('\\');
    const column = text.search(/\S/) + 1;
    yield { line, column, word, continues, text: continues ? text.slice(0, -1) : text };
  }
}

/**
 * Reads a script step by step, and throws at the first fault. Going through it twice, to check and
 * then to run, keeps only the text in memory.
 */
export function* stepsOf(script: Script): Generator<Step> {
  const { source, format, unchecked } = script;
  const lines = linesOf(script);
  const fault = ({ line, column }: Place, message: string): PlacedError =>
    new PlacedError(source, { line, column }, usageError(message));

  /** Joins a line with those that continue it, under each of the `readings` of its text. */
  const readBytes = (first: Line, readings: ((text: string) => string)[]): Uint8Array[] => {
    const results = readings.map((): number[] => []);
    for (let part = first; ; ) {
      for (const [i, reading] of readings.entries()) {
        const bytes = readHexLine(source, part.line, reading(part.text));
        if (results[i].length + bytes.length > MAX_BYTES) {
          throw fault(first, `An APDU has at most ${MAX_BYTES} bytes, and this has more.`);
        }
        for (const byte of bytes) results[i].push(byte);
      }
      if (!part.continues) return results.map((bytes) => Uint8Array.from(bytes));
      const { value: next, done } = lines.next();
      if (done || next.word) {
        const end = { line: part.line, column: part.text.length + 1 };
        throw fault(end, 'This "\\" continues the line, but no more hex follows.');
      }
      part = next;
    }
  };

  const readCommand = (line: Line): Uint8Array => {
    const [command] = readBytes(line, [String]);
    if (command.length < 4) {
      const perhaps = format === 'scriptor' && command.length === 2;
      const hint = perhaps ? ' If this is an expected response, pass --format acs.' : '';
      throw fault(line, `An APDU has at least 4 bytes, and this has ${command.length}.${hint}`);
    }
    try {
      if (!unchecked) parseApdu(command);
    } catch (error) {
      throw fault(line, `${(error as Acr3901Error).message} To send it anyway, pass --unchecked.`);
    }
    return command;
  };

  const readExpectation = (command: Line): Expectation => {
    const { value: line, done } = lines.next();
    if (done || line.word) throw fault(command, 'No expected response follows this command.');
    const expected = expectationFrom(line.line, (readings) => readBytes(line, readings));
    if (expected.lowest.length >= 2) return expected;
    throw fault(line, 'An expected response has at least the 2 bytes of its status word.');
  };

  for (const next of lines) {
    const { line, word } = next;
    if (word === 'exit') return;
    if (word === 'reset') yield { line, reset: true };
    else if (format === 'scriptor') yield { line, command: readCommand(next) };
    else yield { line, command: readCommand(next), expected: readExpectation(next) };
  }
}

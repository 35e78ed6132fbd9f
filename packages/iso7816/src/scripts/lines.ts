import { numberedLines } from '@acr3901/codec';
import { Acr3901Error, type ErrorDetails } from '@acr3901/types';
import { parseHexLine } from './hex-line.js';
import { atPosition, type Position } from './position.js';

/** A line without its comment. Its columns are those of the file. */
export interface Line extends Required<Position> {
  text: string;
  word?: 'reset' | 'exit';
  continues: boolean;
}

/** The longest command, and more than the longest response. */
const MAX_BYTES = 65_544;

export const TRY_ACS: ErrorDetails = {
  option: 'format',
  remedy: "If the script has ACS's format, pass format: 'acs'.",
};

/** Hands out the lines of a script that hold anything, and reads the hex in them. */
export class Lines {
  readonly #lines: Iterator<[line: number, text: string]>;

  constructor(
    private readonly source: string,
    text: string,
    private readonly comment: RegExp,
  ) {
    this.#lines = numberedLines(text);
  }

  next(): Line | undefined {
    for (let next = this.#lines.next(); !next.done; next = this.#lines.next()) {
      const [line, full] = next.value;
      const text = full.replace(this.comment, '').trimEnd();
      if (text === '') continue;
      const word = /^\s*(reset|exit)$/i.exec(text)?.[1].toLowerCase() as Line['word'];
      const continues = text.endsWith('\\');
      const column = text.search(/\S/) + 1;
      return { line, column, word, continues, text: continues ? text.slice(0, -1) : text };
    }
    return undefined;
  }

  /** Joins a line with those that continue it, once for each way to rewrite the text first. */
  readHex(first: Line, ...readings: ((text: string) => string)[]): Uint8Array[] {
    const results = readings.map((): number[] => []);
    for (let part: Line | undefined = first; part; part = this.#continuation(part)) {
      for (const [i, reading] of readings.entries()) {
        const bytes = this.#bytesIn(part.line, reading(part.text));
        if (results[i].length + bytes.length > MAX_BYTES) {
          throw this.fault(first, `An APDU has at most ${MAX_BYTES} bytes, and this has more.`);
        }
        for (const byte of bytes) results[i].push(byte);
      }
    }
    return results.map((bytes) => Uint8Array.from(bytes));
  }

  fault(position: Position, problem: string, details?: ErrorDetails): Acr3901Error {
    return atPosition(
      this.source,
      position,
      new Acr3901Error('INVALID_ARGUMENT', problem, details),
    );
  }

  #continuation({ line, text, continues }: Line): Line | undefined {
    if (!continues) return undefined;
    const next = this.next();
    if (next && !next.word) return next;
    const end = { line, column: text.length + 1 };
    throw this.fault(end, 'This "\\" continues the line, but no more hex follows.');
  }

  #bytesIn(line: number, text: string): Uint8Array {
    const column = text.indexOf(';') + 1;
    if (column > 0)
      throw this.fault({ line, column }, 'A comment starts with "#" or "//".', TRY_ACS);
    return parseHexLine(text, { source: this.source, line });
  }
}

// Every start loads this file, so it imports no library.
import type { TraceEvent } from '@acr3901/reader';

const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Makes one line safe for a terminal: text from a card or reader must not steer it. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, escaped);
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export function writeLines(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Whether the terminal, if this is one, understands escape sequences. */
export const isSmartTerminal = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY === true && process.env.TERM !== 'dumb';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Colour = keyof typeof COLOURS;

/** Makes a line printable, and colours it if the stream is a terminal and NO_COLOR is not set. */
export function paint(stream: NodeJS.WriteStream, line: string, colour?: Colour): string {
  const text = printable(line);
  const wanted = colour && isSmartTerminal(stream) && !process.env.NO_COLOR;
  return wanted ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** One line of JSON, with bytes as upper-case hex. */
export function toJson(value: unknown): string {
  // `this` holds the value as it was before a Buffer's own toJSON.
  return JSON.stringify(value, function (this: Record<string, unknown>, key, field: unknown) {
    const original = this[key];
    return original instanceof Uint8Array
      ? Buffer.from(original).toString('hex').toUpperCase()
      : field;
  });
}

/** Lines up rows of cells in columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, { length }] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, length);
    }
  }
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

export function formatTrace(event: TraceEvent): string {
  const { time, layer, direction, summary, hex, length, redacted } = event;
  const indent = { apdu: '', escape: '', status: '', frame: '  ', packet: '    ' }[layer];
  const size = length === undefined ? '' : `${counted(length, 'byte')} `;
  const when = `[${size}at ${(time / 1000).toFixed(3)} s]`;
  const content = [hex, redacted && '(hidden)', when].filter(Boolean).join(' ');
  return `${direction === 'out' ? '>' : '<'} ${indent}${layer} ${summary}: ${content}`;
}

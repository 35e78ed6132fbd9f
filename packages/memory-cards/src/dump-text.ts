// Dumps as text: plain hex, or the rows of xxd, hexdump -C, od -Ax -tx1 and formatMemory.
import { fromHex, numberedLines, toAscii } from '@acr3901/codec';
import type { Acr3901Error } from '@acr3901/types';
import { invalid } from './arguments.js';
import { hex } from './map.js';

/** A byte, or `undefined` where the dump shows `**`. */
export type Cell = number | undefined;

type Line = [number: number, text: string];

const COMMENT = /(#|\/\/).*/;
/** A colon that no other follows among the bytes, as it would in `CA:FE:01` or `CA:FE BA:BE`. */
const WITH_COLON = /^(?:0x)?([\da-f]{2,8})h?:(?=(?:[\da-f]{2})?\s(?!\s*[\da-f]+:))/i;
const WITHOUT_COLON = /^(?:0x)?([\da-f]{4,8})\s+(?=(?:[\da-f]{2}|\*\*)(?:\s|$))/i;
const ROW_START = /^(?:0x)?([\da-f]{2,8})h?(?::\s*|\s+|$)/i;
const PLAIN = /^[\da-fx\s:,-]+$/i;
const GROUP = /^(?:\*\*|(?:[\da-f]{2})+)(\s+|$)/i;
/** What hexdump and od print by default: words in the machine's byte order, at 7-digit addresses. */
const WORDS = /^0{7}\s|^0{6}(?:\s+[\da-f]{4})+(?:\s+>.*)?$/i;

/** The address at the start of a line, if it may be one, and whether a colon marks it as such. */
export function rowAddress(line: string): { address: number; marked: boolean } | undefined {
  const marked = WITH_COLON.exec(line.trim());
  const digits = (marked ?? WITHOUT_COLON.exec(line.trim()))?.[1];
  return digits ? { address: Number.parseInt(digits, 16), marked: Boolean(marked) } : undefined;
}

/** Colours from a terminal, and what editors and web pages leave behind, unseen. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with ESC.
const UNSEEN = /\x1b\[[\d;]*m|[\u200b\ufeff]/g;
/** A blank line, a rule, or the fence of a Markdown block. */
const DECORATION = /^([-=_,;\s]*|```\w*)$/;

/** A `#` in a raw image must not turn cleared cells into a comment. */
const BLANK_CELLS = /\0/;

/** Twice what the largest card takes at one byte a line. */
const MAX_LINES = 2 ** 18;

function contentLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const [number, line] of numberedLines(text.replace(UNSEEN, ''))) {
    if (number > MAX_LINES)
      throw invalid(`it has more than ${MAX_LINES} lines.`, { reason: 'too-large' });
    if (!DECORATION.test(line.replace(COMMENT, ''))) lines.push([number, line.trim()]);
  }
  return lines;
}

/** Whether this is a dump as text, sound or not, and so no raw image. */
export function looksLikeHex(text: string): boolean {
  if (BLANK_CELLS.test(text)) return false;
  let lead = 0;
  for (const [, line] of contentLines(text)) {
    const content = line.replace(COMMENT, '');
    // A control character or an erased cell.
    if (/[^\s -~\xa0-\xfe\u0100-\ufffc]/.test(content)) return false;
    const strays = content.replace(/[\da-fx\s:,*-]/gi, '').length;
    const isHex = rowAddress(line) || (/[\da-f]/i.test(content) && strays <= content.length / 10);
    lead += isHex ? content.length : -content.length;
  }
  return lead > 0;
}

const fault = (line: number, what: string, remedy?: string): Acr3901Error =>
  invalid(`line ${line} ${what}.`, { line, remedy });

const BYTEWISE = 'Make the dump with xxd or hexdump -C, and no other option.';

/** `xxd -e` reverses each group. Its groups are of four bytes; if not, only the text can tell. */
function mayBeReversed(groups: Cell[][], text: string): boolean {
  if (groups.length > 1 && groups[0].length > 2) return true;
  const shows = (cells: Cell[]): boolean => toAscii(cells.map(Number)).trim() === text;
  return !shows(groups.flat()) && shows(groups.flatMap((group) => [...group].reverse()));
}

/** The bytes of a row, which end where its text column begins. That column may look like hex. */
function rowCells([line]: Line, afterAddress: string, limit: number): Cell[] {
  const groups: Cell[][] = [];
  let [rest, count] = [afterAddress, 0];
  for (let match = GROUP.exec(rest); match; match = GROUP.exec(rest)) {
    const [group, gap] = match;
    groups.push(group.startsWith('**') ? [undefined] : [...fromHex(group)]);
    count += (group.length - gap.length) / 2;
    if (count > limit) throw fault(line, 'holds more than any card');
    rest = rest.slice(group.length);
    if (gap !== ' ' && rest.length <= count) break;
  }
  if (rest.length > count && !/^([|>#]|\/\/)/.test(rest)) {
    throw fault(line, `has something that is not hex after byte ${count}`);
  }
  if (mayBeReversed(groups, rest))
    throw fault(line, 'may have its bytes in reverse order', BYTEWISE);
  return groups.flat();
}

function readRows(lines: Line[], limit: number): Cell[] {
  const cells: Cell[] = [];
  let previous: Cell[] = [];
  let star: number | undefined;
  for (const entry of lines) {
    const [line, text] = entry;
    if (text === '*') {
      star = line;
      continue;
    }
    const start = ROW_START.exec(text);
    if (!start) throw fault(line, 'does not start with an address');
    const address = Number.parseInt(start[1], 16);
    if (address > limit) throw fault(line, `is at ${hex(address)}, past the end of any card`);
    // A star stands for more rows like the one before it.
    while (star && previous.length > 0 && cells.length < address) append(cells, previous);
    if (address !== cells.length) {
      throw fault(line, `is at ${hex(address)}, where ${hex(cells.length)} should come`);
    }
    star = undefined;
    previous = rowCells(entry, text.slice(start[0].length), limit);
    append(cells, previous);
  }
  if (star) throw fault(star, 'is a * with no address after it, so the end is missing');
  return cells;
}

function append(cells: Cell[], more: Iterable<Cell>): void {
  for (const cell of more) cells.push(cell);
}

function readPlain(lines: Line[]): Cell[] {
  const cells: Cell[] = [];
  for (const [line, text] of lines) {
    if (rowAddress(text)?.marked) throw fault(line, 'starts with an address, unlike the first');
    try {
      append(cells, fromHex(text.replace(COMMENT, '')));
    } catch (error) {
      throw fault(line, `is not hex from character ${((error as Acr3901Error).offset ?? 0) + 1}`);
    }
  }
  return cells;
}

/** The cells from address 0 on. `limit` bounds a row, and what a `*` may grow to. */
export function readDumpText(text: string, limit: number): Cell[] {
  const lines = contentLines(text);
  // Rows check one another by address, so a title or a shell prompt above them hides nothing.
  const start = lines.findIndex(
    ([, line]) => rowAddress(line) || PLAIN.test(line.replace(COMMENT, '')) || WORDS.test(line),
  );
  const [line, first] = lines[Math.max(0, start)];
  if (WORDS.test(first)) throw fault(line, 'may have octal addresses or swapped bytes', BYTEWISE);
  return rowAddress(first) ? readRows(lines.slice(start), limit) : readPlain(lines);
}

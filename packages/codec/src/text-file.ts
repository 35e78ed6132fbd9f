import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

/** Line endings of every system, and the CR CR LF of a file that was converted twice. */
const LINE_END = /\r{0,2}\n|[\r\u0085\u2028\u2029]/g;
const DOS_END_OF_FILE = '\x1a';

/** Decodes a file by its byte-order mark, or else as UTF-8. What is not valid becomes U+FFFD. */
export const decodeTextFile = (bytes: Uint8Array): string => legacyHookDecode(bytes);

/** Each line with its number, one at a time, so that a long file is not held twice. */
export function* numberedLines(text: string): Generator<[line: number, text: string]> {
  let [line, start] = [1, 0];
  for (const { 0: ending, index } of text.matchAll(LINE_END)) {
    yield [line++, text.slice(start, index)];
    start = index + ending.length;
  }
  yield [line, text.slice(start, text.endsWith(DOS_END_OF_FILE) ? -1 : undefined)];
}

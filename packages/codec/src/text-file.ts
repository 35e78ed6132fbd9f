import { toHex } from './hex.js';
import { fromCodeUnits, REPLACEMENT, readUtf8 } from './utf8.js';

/** Line endings of every system, and the CR CR LF of a file that was converted twice. */
const LINE_END = /\r{0,2}\n|[\r\u0085\u2028\u2029]/g;

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length / 4 }, (_, i) => {
    const code = view.getUint32(4 * i, littleEndian);
    return code > 0x10ffff ? REPLACEMENT : String.fromCodePoint(code);
  }).join('');
}

function fromUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  const units = new Uint16Array(bytes.length >> 1).map((_, i) =>
    view.getUint16(2 * i, littleEndian),
  );
  return fromCodeUnits(units) + (bytes.length % 2 ? REPLACEMENT : '');
}

function decode(bytes: Uint8Array): string {
  // Every file read here starts with an ASCII character or a mark, so the zeros give it away.
  const head = toHex(bytes.subarray(0, 4));
  if (bytes.length % 4 === 0) {
    if (/^(FFFE|(?!00)..00)0000/.test(head)) return fromUtf32(bytes, true);
    if (/^0000(FEFF|00(?!00))/.test(head)) return fromUtf32(bytes, false);
  }
  if (/^(FFFE|(?!00)..00)/.test(head)) return fromUtf16(bytes, true);
  if (/^(FEFF|00(?!00))/.test(head)) return fromUtf16(bytes, false);
  let isUtf8 = true;
  const text = readUtf8(bytes, () => {
    isUtf8 = false;
    return REPLACEMENT;
  });
  if (isUtf8 || head.startsWith('EFBBBF')) return text;
  // Which code page it is matters only in comments, but its 85 must not end a line as Latin-1's does.
  return fromCodeUnits(bytes).replaceAll('\x85', REPLACEMENT);
}

/**
 * Decodes a script, key or dump as editors and shells save it: UTF-8, -16 or -32, marked or not,
 * or a code page.
 */
export function decodeTextFile(bytes: Uint8Array): string {
  const text = decode(bytes).replace(/^\ufeff+/, '');
  // DOS ends a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** Each line with its number, one at a time, so that a long file is not held twice. */
export function* numberedLines(text: string): Generator<[line: number, text: string]> {
  let [line, start] = [1, 0];
  for (const { 0: ending, index } of text.matchAll(LINE_END)) {
    yield [line++, text.slice(start, index)];
    start = index + ending.length;
  }
  yield [line, text.slice(start)];
}

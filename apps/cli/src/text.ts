import { isUtf8 } from 'node:buffer';

/** Line endings of every system, and the CR CR LF of a file that was converted twice. */
const LINE_END = /\r{0,2}\n|[\r\u0085\u2028\u2029]/g;

function fromUtf32(bytes: Buffer, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length / 4 }, (_, i) => {
    const code = view.getUint32(4 * i, littleEndian);
    return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }).join('');
}

function decode(bytes: Buffer): string {
  // Every file read here starts with an ASCII character or a mark, so the zeros give it away.
  const head = bytes.toString('hex', 0, 4);
  if (bytes.length % 4 === 0) {
    if (/^(fffe|(?!00)..00)0000/.test(head)) return fromUtf32(bytes, true);
    if (/^0000(feff|00(?!00))/.test(head)) return fromUtf32(bytes, false);
  }
  if (/^(fffe|(?!00)..00)/.test(head)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00(?!00))/.test(head)) return new TextDecoder('utf-16be').decode(bytes);
  if (head.startsWith('efbbbf') || isUtf8(bytes)) return bytes.toString();
  // Which code page it is matters only in comments, but its 85 must not end a line as Latin-1's does.
  return bytes.toString('latin1').replaceAll('\x85', '\ufffd');
}

/** Decodes text as editors and shells save it: UTF-8, -16 or -32, marked or not, or a code page. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes).replace(/^\ufeff/, '');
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

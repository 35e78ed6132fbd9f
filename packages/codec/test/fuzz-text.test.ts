import { decodeTextFile, numberedLines } from '@acr3901/codec';
import { bytes, damaged, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const lineEnd = fc.constantFrom('\n', '\r\n', '\r\r\n', '\r', '\u0085', '\u2028');
const linesIn = (text) => Array.from(numberedLines(text), ([, line]) => line);

describe('text', () => {
  const utf32 = (text) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);
  const encoding = fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
    utf32,
    (text) => utf32(text).swap32(),
  );
  const text = fc.string({ unit: 'binary' }).map((rest) => `#${rest.replaceAll('\0', '')}.`);
  const file = fc
    .tuple(text, fc.constantFrom('', '\ufeff'), encoding)
    .map(([content, mark, encode]) => ({ content, encoded: encode(mark + content) }));

  test('round-trips through every Unicode encoding, marked or not', () => {
    fc.assert(
      fc.property(file, ({ content, encoded }) => {
        expect(decodeTextFile(encoded)).toBe(content);
      }),
      runs(1000),
    );
  });

  test('comes out of any bytes, and is no longer than they are', () => {
    fc.assert(
      fc.property(fc.oneof(bytes(0, 8), damaged(file.map(({ encoded }) => encoded))), (input) => {
        expect(decodeTextFile(Buffer.from(input)).length).toBeLessThanOrEqual(input.length);
      }),
      runs(1000),
    );
  });

  test('splits into the lines that it was joined from', () => {
    const lines = fc.array(fc.string(), { minLength: 1 });
    fc.assert(
      fc.property(lines, lineEnd, (wanted, end) => {
        expect(linesIn(wanted.join(end))).toEqual(wanted);
      }),
      runs(300),
    );
  });
});

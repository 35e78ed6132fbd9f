import { numberedLines } from '@acr3901/codec';
import { runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const lineEnd = fc.constantFrom('\n', '\r\n', '\r\r\n', '\r', '\u0085', '\u2028');
const linesIn = (text) => Array.from(numberedLines(text), ([, line]) => line);

describe('text', () => {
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

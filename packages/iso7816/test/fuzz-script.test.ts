import { numberedLines, toHex } from '@acr3901/codec';
import { encodeApdu, parseApdu } from '@acr3901/iso7816';
import { parseScript, SCRIPT_FORMATS } from '@acr3901/iso7816/script';
import { byte, bytes, damagedText, outcome, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findDifference } from '../src/scripts/expectation.js';

const lineEnd = fc.constantFrom('\n', '\r\n', '\r\r\n', '\r', '\u0085', '\u2028');
const linesIn = (text) => Array.from(numberedLines(text), ([, line]) => line);

const SECRET = 'C0DE5A';
const QUOTED = /C0.?DE|DE.?5A/i;
const command = fc
  .record({ cla: byte, ins: byte, p1: byte, p2: byte, data: bytes(0, 6) })
  .map((fields) => encodeApdu({ ...fields, data: toHex(fields.data) + SECRET }));

describe.each(SCRIPT_FORMATS)('a script in the format %s', (format) => {
  const step = fc.oneof(fc.constant({ reset: true }), {
    weight: 4,
    arbitrary: fc.record({ command, response: bytes(2, 6), open: fc.nat(15) }),
  });
  const style = fc.record({
    end: lineEnd,
    gap: fc.constantFrom('', ' ', '\t', ':', ' \\\n '),
    comment: fc.constantFrom('', ' ', ' # reset \\', '\t#\n', ' // exit'),
  });
  const script = fc
    .tuple(fc.array(step, { minLength: format === 'acs' ? 1 : 0, maxLength: 5 }), style)
    .map(([steps, how]) => {
      const lines = steps.flatMap(({ reset, command: apdu, response, open }) => {
        if (reset) return ['Reset'];
        const pattern = toHex(response).replace(/./g, (digit, at) => (at === open ? 'X' : digit));
        return [toHex(apdu, how.gap), ...(format === 'acs' ? [pattern] : [])];
      });
      return { steps, text: lines.map((line) => line + how.comment + how.end).join('') };
    });
  const read = (text) => [...parseScript(text, { format })];

  test('gives the steps that it was written from', () => {
    fc.assert(
      fc.property(script, fc.nat(11), ({ steps, text }, digit) => {
        const found = read(text);
        expect(found.map((each) => each.command)).toEqual(steps.map((each) => each.command));
        for (const [i, { expected }] of found.entries()) {
          if (!expected) continue;
          const { response, open } = steps[i];
          expect(findDifference(expected, response)).toBeUndefined();
          const at = digit % (2 * response.length);
          const other = response.with(at >> 1, response[at >> 1] ^ (at & 1 ? 0x01 : 0x10));
          expect(findDifference(expected, other) === undefined).toBe(at === open);
        }
      }),
      runs(300),
    );
  });

  test('once damaged, gives sound APDUs or a place in the file, and quotes nothing', () => {
    fc.assert(
      fc.property(damagedText(script.map(({ text }) => text)), (text) => {
        const found = outcome(() => read(text));
        if (found instanceof Error) {
          const { line, column } = found;
          if (line) expect(linesIn(text)[line - 1][column - 1]).toBeDefined();
          else expect([format, [...parseScript(text.replaceAll(';', '#'))]]).toEqual(['acs', []]);
          expect(found.message.replace(/U\+\w+/, '')).not.toMatch(QUOTED);
        } else for (const each of found) if (each.command) parseApdu(each.command);
      }),
      runs(1000),
    );
  });
});

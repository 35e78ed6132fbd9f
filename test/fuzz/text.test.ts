import { decodeTextFile, fromHex, numberedLines, toHex } from '@acr3901/codec';
import { encodeApdu, parseApdu } from '@acr3901/iso7816';
import { parseScript, SCRIPT_FORMATS } from '@acr3901/iso7816/script';
import { memoryMap } from '@acr3901/memory-cards';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seconds } from '../../apps/cli/src/arguments.js';
import { parseNumber, parsePassword } from '../../apps/cli/src/commands/mem/arguments.js';
import { suppliedValues } from '../../apps/cli/src/commands/mem/secrets.js';
import { parseLine } from '../../apps/cli/src/commands/shell/language.js';
import { parseRoute } from '../../apps/cli/src/route.js';
import { findDifference } from '../../packages/iso7816/src/scripts/expectation.js';
import {
  byte,
  bytes,
  damaged,
  damagedText,
  outcome,
  runs,
  thrownBy,
} from '../support/properties.js';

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

test("a shell's line gives its APDU, and a damaged one is never quoted", () => {
  const line = fc
    .tuple(fc.constantFrom('', 'raw ', ' RAW\t'), command, fc.constantFrom('', ' '))
    .map(([word, apdu, gap]) => ({ word, apdu, text: `${word}${toHex(apdu, gap)} # raw` }));
  fc.assert(
    fc.property(line, damagedText(line.map(({ text }) => text)), ({ word, apdu, text }, other) => {
      expect(parseLine(text)).toEqual({ kind: 'apdu', command: apdu, raw: word !== '' });
      const found = outcome(() => parseLine(other));
      if (found instanceof Error) expect(found.message).not.toMatch(QUOTED);
      else if (found?.command) parseApdu(found.command);
    }),
    runs(500),
  );
});

describe('a damaged value on the command line', () => {
  const check = (sound: string[], holds: (text: string) => void) =>
    fc.assert(
      fc.property(damagedText(fc.constantFrom(...sound)), (text) => void holds(text)),
      runs(500),
    );

  test('is a route only if all of it was read', () =>
    check(['ble', 'PCSC:ACS 0', 'usb:1-2', 'sim:none'], (text) => {
      const route = outcome(() => parseRoute(text));
      if (route instanceof Error) return;
      const whole = [route.kind, route.name].filter(Boolean).join(':');
      expect(whole.toLowerCase()).toBe(text.trim().toLowerCase());
    }));

  test('is a time only if a timer can hold it', () =>
    check(['5', '0.5', '.25', '2147483'], (text) => {
      const ms = /^[\d.]*\d$/.test(text) ? Math.round(Number(text) * 1000) : 0;
      if (ms > 0 && ms < 2 ** 31) expect(seconds(text)).toBe(ms);
      else expect(thrownBy(() => seconds(text)).message).toContain('seconds');
    }));

  test('is an address or a password only in their forms', () =>
    check(['0x20', '255', 'read:1', 'write:7', 'secure'], (text) => {
      const number = outcome(() => parseNumber('The address', text));
      if (!(number instanceof Error)) expect(BigInt(number)).toBe(BigInt(text.trim() || -1));
      const name = outcome(() => parsePassword(text, memoryMap('AT88SC153')));
      if (!(name instanceof Error)) expect(['secure', `${name.kind}:${name.set}`]).toContain(text);
    }));

  test('is a card code only at its length, and is never quoted', () =>
    check([SECRET, 'c0 de 5a'], (given) => {
      const secret = { names: ['code'], length: 3, flag: '--code', variable: 'CODE', given };
      const values = outcome(() => suppliedValues(secret));
      if (values instanceof Error) expect(`${values} ${values.cause}`).not.toMatch(QUOTED);
      else expect(values).toEqual([fromHex(given)]);
    }));
});

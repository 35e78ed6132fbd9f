import { fromHex, toHex } from '@acr3901/codec';
import { encodeApdu, parseApdu } from '@acr3901/iso7816';
import { memoryMap } from '@acr3901/memory-cards';
import {
  byte,
  bytes,
  damagedText,
  outcome,
  runs,
  thrownBy,
} from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seconds } from '../src/arguments.js';
import { parseNumber, parsePassword } from '../src/commands/mem/arguments.js';
import { suppliedValues } from '../src/commands/mem/secrets.js';
import { parseLine } from '../src/commands/shell/language.js';
import { parseRoute } from '../src/route.js';

const SECRET = 'C0DE5A';
const QUOTED = /C0.?DE|DE.?5A/i;
const command = fc
  .record({ cla: byte, ins: byte, p1: byte, p2: byte, data: bytes(0, 6) })
  .map((fields) => encodeApdu({ ...fields, data: toHex(fields.data) + SECRET }));

test("a shell's line gives its APDU, and a damaged one is never quoted", () => {
  const line = fc
    .tuple(fc.constantFrom('', 'raw ', ' RAW\t'), command, fc.constantFrom('', ' '))
    .map(([word, apdu, gap]) => ({ word, apdu, text: `${word}${toHex(apdu, gap)} # raw` }));
  fc.assert(
    fc.property(line, damagedText(line.map(({ text }) => text)), ({ word, apdu, text }, other) => {
      expect(parseLine(text)).toEqual({
        kind: 'apdu',
        command: apdu,
        raw: word !== '',
        lastAttempt: false,
      });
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

import { fromHex, toHex } from '@acr3901/codec';
import { expect, test } from 'vitest';
import { Redactor } from '../src/card/redactor.js';

/** The verdict on the last of some commands. One that ends in `!` is marked by its caller. */
function classified(...commands) {
  const redactor = new Redactor();
  return commands
    .map((each) => redactor.classify(fromHex(each.replace('!', '')), each.endsWith('!')))
    .at(-1);
}

const instructions = (verdict, cla, ...before) =>
  Array.from({ length: 256 }, (_, ins) => toHex([ins]))
    .filter((ins) => classified(...before, `${cla} ${ins} 00 00 01 00`) === verdict)
    .join(' ');

test('the secret instructions are exactly these', () => {
  const first = '20 21 24 25 26 28 2A 2B 2C 2D 2E 2F';
  const middle = '82 86 87 88 89 C2 C3 D8 DA DB';
  expect(instructions('secret', '00')).toBe(`${first} ${middle} FE FF`);
  expect(instructions('secret', '80')).toBe(`${first} 50 ${middle} E2 FE FF`);
});

test.each([
  ['01', '01 A4 B0 D0'],
  ['02', '01 A4 B0 B1 D0 D1'],
  ['03', '01 A4 B0 B1 B2 B4 D0 D1 D2'],
  ['04', '01 A4 B0 D0'],
  ['05', '01 A4 B0 B2 D0 D1'],
  ['06', '01 A4 B0 B2 D0 D1'],
  ['07', '01 A4'],
])('on memory card type %s only these are public: %s', (type, shown) => {
  expect(instructions('public', 'FF', `FF A4 00 00 01 ${type}`)).toBe(shown);
});

test.each([
  [['00 C0 00 00 10'], 'public'],
  [['A0 88 00 00 00', 'A0 C0 00 00 0C'], 'secret'],
  [['00 88 00 81 00', '00 C0 00 00 10', '00 C0 00 00 10'], 'secret'],
  [['00 88 00 81 00', '00 B0 00 00 00', '00 C0 00 00 10'], 'public'],
  [['00 B0 00 00 00!', '00 C0 00 00 10'], 'personal'],
  [['00 20 00 80 04 31323334!'], 'secret'],
  [['31 32 33 34'], 'secret'],
  [['00 02 00 80 08 31323334FFFFFFFF'], 'secret'],
  [['00 02 00 80 08 241234FFFFFFFFFF'], 'secret'],
  [['00 02 80 04 31323334'], 'secret'],
  [['00 A4 00 0C 02 3F00'], 'public'],
  [['00 B0 00 00 00!', '00 B0 00 00 00'], 'public'],
  [['FF A4 00 00 01 01!'], 'personal'],
  [['FF A4 00 00 01 05', 'FF B0 03 00 00'], 'secret'],
  [['FF A4 00 00 01 05', 'FF B0 03 F0 0E'], 'public'],
  [['FF A4 00 00 01 05', 'FF B0 03 F0 0F'], 'secret'],
  [['FF A4 00 00 01 05', 'FF B2 03 FE 02'], 'public'],
  [['FF A4 00 00 01 01', 'FF B0 03 FE 02'], 'public'],
  [['FF A4 00 00 01 01', 'FF 01 00 00 01 07', 'FF B0 00 00 02'], 'public'],
])('the last of %j is %s', (commands, verdict) => {
  expect(classified(...commands)).toBe(verdict);
});

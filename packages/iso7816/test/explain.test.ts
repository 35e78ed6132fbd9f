import { fromHex } from '@acr3901/codec';
import { expect, test } from 'vitest';
import { explainStatus, explainTlv, formatTlv, retentionOf } from '../src/index.js';

test.each([
  ['00B0000000', 0x9000, 'success', 'Success'],
  ['00B0000000', 0x9110, 'success', 'Success'],
  ['00B0000000', 0x6110, 'success', '16 more bytes'],
  ['00B0000000', 0x6282, 'warning', 'ended'],
  ['00B0000000', 0x6982, 'failure', 'verify a PIN'],
  ['A0A40000027777', 0x9404, 'failure', 'not found'],
  ['900A0000', 0x91ae, 'warning', 'own status'],
  ['FF20000003010203', 0x9000, 'warning', 'locked'],
  ['FF20000003010203', 0x9007, 'success', 'Right code'],
  ['FF200000020102', 0x90ff, 'success', 'Right code'],
  ['FF200000020102', 0x9007, 'warning', 'error counter'],
  ['FFB0000004', 0x9000, 'success', 'Success'],
  ['00200080', 0x6302, 'warning', 'Not verified; attempts left: 2'],
  ['002000800131', 0x63c2, 'failure', 'Wrong PIN; attempts left: 2'],
  ['002000800131', 0x6982, 'failure', 'Wrong PIN'],
  ['A02000010131', 0x9840, 'failure', 'blocked'],
])('%s answered %d is a %s', (command, sw, outcome, meaning) => {
  expect(explainStatus(fromHex(command), sw)).toEqual({
    outcome,
    meaning: expect.stringContaining(meaning),
  });
});

const objectsIn = (data, command = '00CA000000') => explainTlv(fromHex(data), fromHex(command));

test('names a tag only where the name holds', () => {
  expect(objectsIn('6F 03 84 01 AA 70 03 84 01 AA')).toMatchObject([
    { name: 'File control information', children: [{ tag: 0x84, name: 'DF name' }] },
    { name: undefined, children: [{ tag: 0x84, name: undefined }] },
  ]);
});

test('takes FF for a tag if it can be one, and shows zeros under a constructed tag', () => {
  expect(objectsIn('FF 21 03 80 01 AA')).toMatchObject([{ tag: 0xff21 }]);
  expect(objectsIn('FF FF FF FF 50 01 41')).toMatchObject([{ tag: 0x50 }]);
  expect(objectsIn('34 02 00 00')).toEqual([{ tag: 0x34, value: fromHex('0000') }]);
});

test('draws a tree, with the bytes of a constructed tag that holds no TLV', () => {
  expect(formatTlv(objectsIn('6F 09 84 02 48 69 A5 03 12 34 56'))).toEqual([
    '6F File control information (9)',
    '  84 DF name (2)  48 69  "Hi"',
    '  A5 Proprietary data (3)  12 34 56',
  ]);
});

test('finds no objects in blank, broken or random data, or in memory', () => {
  const found = [['01000000'], ['5005AA'], ['5001AA', '0084000003'], ['5001AA', 'FFB0000003']];
  expect(found.flatMap((each) => objectsIn(...each))).toEqual([]);
});

test.each([
  ['00 A4 04 00 02 3F 00', 'file', 'file'],
  ['00 B0 00 00 10', 'file', 'file'],
  ['80 F4 00 00 00', 'never', 'file'],
  ['00 D6 00 00 01 AA', 'never', 'session'],
  ['00 B0 00 80 04 31 32 33 34', 'never', 'session'],
  ['12 84 56 78', 'never', 'file'],
  ['12 A4 56 78', 'never', 'file'],
  ['00 20 00 80 01 31', 'never', 'never'],
  ['FF 20 00 00 03 01 02 03', 'never', 'never'],
  ['00 B0 00 80 05 31', 'never', 'never'],
])('%s is kept: %s, or once accepted in plain view: %s', (hex, doubted, cleared) => {
  const kept = (fate) => retentionOf(fromHex(hex), fate);
  for (const fate of [undefined, { sw: 0x6d00 }, { sw: 0x9000, redacted: true }]) {
    expect(kept(fate)).toBe(doubted);
  }
  expect([kept({ sw: 0x9000 }), kept({ sw: 0x9110 })]).toEqual([cleared, cleared]);
});

import { toHex } from '@acr3901/codec';
import { describe, expect, test } from 'vitest';
import { bench, repeat } from './bench.js';

const TYPE_05 = { code: '12 34', right: 'FF 20 00 00 02 12 34', wrong: 'FF 20 00 00 02 00 00' };
const TYPE_06 = {
  code: '12 34 56',
  right: 'FF 20 00 00 03 12 34 56',
  wrong: 'FF 20 00 00 03 00 00 00',
};
const EIGHT = { accepted: '90 FF', countdown: ['7F', '3F', '1F', '0F', '07', '03', '01', '00'] };
const THREE = { accepted: '90 07', countdown: ['03', '01', '00'] };

describe.each([
  { model: 'SLE4428', ...TYPE_05, ...EIGHT },
  { model: 'SLE5528', ...TYPE_05, ...EIGHT },
  { model: 'SLE4442', ...TYPE_06, ...THREE },
  { model: 'SLE5542', ...TYPE_06, ...THREE },
] as const)('$model', ({ model, code, right, wrong, accepted, countdown }) => {
  test('a write or a lock without the code answers 90 00 and does nothing', () => {
    const { chip, send } = bench(model, { code });
    const before = chip.save();
    expect([send('FF D0 00 40 01 00'), send('FF D1 00 10 01 FF')]).toEqual(['90 00', '90 00']);
    expect(chip.save()).toEqual(before);
  });

  test('the code opens the chip until it is selected again', () => {
    const { send, select, peek } = bench(model, { code });
    expect(send(right)).toBe(accepted);
    send('FF D0 00 40 01 00', 'FF D0 00 40 01 A5');
    select();
    send('FF D0 00 40 01 11');
    expect(peek(0x40)).toBe('A5');
  });

  test('wrong codes count down to a lock that the right one cannot open', () => {
    const { send, peek } = bench(model, { code });
    for (const counter of countdown) expect(send(wrong)).toBe(`90 ${counter}`);
    expect(send(right)).toBe('90 00');
    send('FF D0 00 40 01 00');
    expect(peek(0x40)).toBe('FF');
  });

  test('the last try can succeed', () => {
    const { send } = bench(model, { code });
    expect(send(...countdown.slice(1).map(() => wrong), right)).toBe(accepted);
  });

  test('a wrong code looks right on a chip that is already open', () => {
    expect(bench(model, { code }).send(right, wrong)).toBe(accepted);
  });

  test('protection takes only the bytes whose contents match', () => {
    const { send, peek } = bench(model, { code });
    send(right, 'FF D0 00 08 03 01 02 03', 'FF D1 00 08 03 01 00 03');
    expect(send('FF B2 00 00 04')).toBe('FF FA FF FF 90 00');
    expect(send('FF D0 00 08 03 AA BB CC')).toBe('90 00');
    expect(peek(8, 3)).toBe('01 BB 03');
  });

  test('overwriting the header changes the ATR', () => {
    const { chip, send } = bench(model, { code });
    send(right, 'FF D0 00 00 04 01 02 03 04');
    expect(toHex(chip.atr)).toBe('3B0401020304');
  });
});

test.each(['SLE4418', 'SLE5518', 'SLE4432', 'SLE5532'] as const)('%s needs no code', (model) => {
  expect(bench(model).send('FF D0 00 40 01 5A', 'FF B0 00 40 01')).toBe('5A 90 00');
});

describe('type 05', () => {
  test('the code reads as zeros until it is verified, then in clear', () => {
    const { send } = bench('SLE4428', { code: TYPE_05.code });
    expect(send('FF B0 03 FD 03')).toBe('FF 00 00 90 00');
    expect(send(TYPE_05.right, 'FF B1 00 00 03')).toBe('FF 12 34 90 00');
  });

  test('a long write replaces the counter and the code', () => {
    const { send, select } = bench('SLE4428');
    send('FF 20 00 00 02 FF FF', `FF D0 03 F8 08 ${repeat('00', 8)}`);
    select();
    expect(send('FF 20 00 00 02 00 00')).toBe('90 00');
  });

  test('with a protected counter every code looks right and none opens the chip', () => {
    const { send, select, peek } = bench('SLE4428');
    send('FF 20 00 00 02 FF FF', 'FF D1 03 FD 01 FF');
    select();
    expect(send('FF 20 00 00 02 FF FF')).toBe('90 FF');
    send('FF D0 00 40 01 00');
    expect(peek(0x40)).toBe('FF');
  });

  test('protection bits are read from any address', () => {
    const { send } = bench('SLE4418');
    expect(send('FF D1 03 FC 01 FF', 'FF B2 03 FB 01')).toBe('FD 90 00');
    expect(send('FF B2 00 00 21')).toBe('67 00');
  });

  test('a code sent to an SLE4418 ruins byte 3FD', () => {
    const { send, peek } = bench('SLE4418');
    send('FF D0 03 FD 01 42', TYPE_05.wrong);
    expect(peek(0x3fd)).toBe('FF');
  });
});

describe('type 06', () => {
  test('a new chip has the factory header and a code of all FF', () => {
    const { send, peek } = bench('SLE4442');
    expect(peek(0, 256)).toBe(
      `A2 13 10 91 FF FF 81 15 ${repeat('FF', 13)} D2 76 00 00 04 00 ${repeat('FF', 229)}`,
    );
    expect(send('FF 20 00 00 03 FF FF FF', 'FF B1 00 00 04')).toBe('07 FF FF FF 90 00');
  });

  test('changing the code needs the old one', () => {
    const { send, select } = bench('SLE4442');
    expect(send('FF D2 00 01 03 00 00 00')).toBe('90 00');
    expect(send('FF 20 00 00 03 FF FF FF')).toBe('90 07');
    send('FF D2 00 01 03 12 34 56');
    select();
    expect([send('FF 20 00 00 03 FF FF FF'), send(TYPE_06.right)]).toEqual(['90 03', '90 07']);
  });

  test('an SLE4432 has no security memory to change', () => {
    const { send } = bench('SLE4432');
    send('FF D2 00 01 03 12 34 56', TYPE_06.wrong);
    expect(send('FF B1 00 00 04')).toBe('FF FF FF FF 90 00');
  });

  test('ranges past the memory, or past its protectable part, are refused', () => {
    const { send } = bench('SLE4432');
    expect([send('FF B0 00 FF 02'), send('FF D1 00 1F 02 FF FF')]).toEqual(['6B 00', '6B 00']);
  });
});

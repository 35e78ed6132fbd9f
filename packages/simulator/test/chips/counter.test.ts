import { toHex } from '@acr3901/codec';
import { describe, expect, test } from 'vitest';
import { bench, repeat } from './bench.js';

const holding = (stages: string) => ({ data: `${repeat('FF', 8)} ${stages}` });

describe.each(['SLE4406', 'SLE4436', 'SLE5536', 'SLE6636'] as const)('%s', (model) => {
  test('bits only go from 1 to 0, and the issuer data not at all', () => {
    const { send, peek } = bench(model);
    send('FF D0 00 0C 02 00 F0', 'FF D0 00 0C 02 00 3F', 'FF D0 00 07 02 00 00');
    expect(peek(7, 6)).toBe('FF FE FF FF FF 30');
  });

  test('a carry refills the next stage only for a bit that is really spent', () => {
    const { send, peek } = bench(model, holding('00 00 00 03 00'));
    send('FF D0 00 0B 02 01 03', 'FF D0 00 0A 02 01 00');
    expect(peek(8, 5)).toBe('00 00 00 03 00');
    send('FF D0 00 0B 02 01 FE');
    expect(peek(8, 5)).toBe('00 00 00 02 FF');
  });

  test('a transport code sent to an issued card destroys value', () => {
    const { send, peek } = bench(model);
    expect(send('FF 20 00 00 04 09 FF FF FF')).toBe('90 00');
    expect(peek(9)).toBe('FE');
  });
});

describe('issuer mode', () => {
  const RIGHT = 'FF 20 00 00 04 09 11 22 33';
  const WRONG = 'FF 20 00 00 04 09 00 00 00';

  test('the code is hidden, gives no verdict and costs a try either way', () => {
    const { send, peek } = bench('SLE4406', { code: '11 22 33' });
    expect(send(WRONG)).toBe('90 00');
    send('FF D0 00 07 02 00 42', 'FF D0 00 08 02 01 7F');
    expect(send('FF B0 00 07 06')).toBe('FF FF FE FF FF FF 90 00');
    send(RIGHT, 'FF D0 00 07 02 00 42', 'FF D0 00 00 02 00 42');
    expect([peek(0), peek(7, 3)]).toEqual(['FF', '42 FF FC']);
    send('FF D0 00 08 02 01 7F');
    expect(peek(8, 2)).toBe('7F FF');
  });

  test('an empty presentation counter locks the chip', () => {
    const { send, peek } = bench('SLE4406', { code: '11 22 33' });
    send(...Array(8).fill(WRONG), RIGHT, 'FF D0 00 07 02 00 42');
    expect(peek(7, 3)).toBe('FF FF 00');
  });

  test('clearing the flag ends it for good', () => {
    const { chip, send, peek } = bench('SLE4436', { mode: 'issuer' });
    send('FF 20 00 00 04 09 FF FF FF', 'FF D0 00 08 02 00 FE', 'FF D0 00 07 02 00 42');
    expect([chip.save().mode, peek(7)]).toEqual(['user', 'FF']);
  });
});

test('the SLE4406 lacks backup, authentication and memory past 0C', () => {
  const commands = ['FF D0 00 0C 02 02 FE', `FF 84 00 00 08 ${repeat('00', 8)}`, 'FF B0 00 0D 01'];
  const answers = (model: 'SLE4406' | 'SLE4436') => commands.map((c) => bench(model).send(c));
  expect(answers('SLE4406')).toEqual(['6A 80', '6D 00', '6B 00']);
  expect(answers('SLE4436')).toEqual(['90 00', '61 02', 'FF 90 00']);
});

describe('authentication', () => {
  const START = 'FF 84 00 00 08 01 A0 01 02 03 04 05 06';

  test('the result is fetched once, at once, and with class FF', () => {
    const { send } = bench('SLE4436');
    expect(send(START, '00 C0 00 00 02')).toBe('6E 00');
    expect(send(START, 'FF C0 00 00 02')).toBe('F8 A0 90 00');
    expect(send('FF C0 00 00 02')).toBe('69 85');
    expect(send(START, 'FF B0 00 00 01', 'FF C0 00 00 02')).toBe('69 85');
  });

  test('only the later chips chain', () => {
    const chained = START.replace('01 A0', '81 A0');
    expect(bench('SLE4436').send(chained)).toBe('6A 80');
    expect(bench('SLE5536').send(chained)).toBe('61 02');
  });

  test("a caller's cipher gets the command and the memory", () => {
    const inputs: string[] = [];
    const cipher = (input: Uint8Array) => {
      inputs.push(toHex(input, ' '));
      return Uint8Array.of(0xca, 0xfe);
    };
    const { send, peek } = bench('SLE6636', { cipher });
    expect(send(START, 'FF C0 00 00 02')).toBe('CA FE 90 00');
    expect(inputs).toEqual([`01 A0 01 02 03 04 05 06 ${peek(0, 13)}`]);
  });

  test('a cipher with a result of the wrong length is named', () => {
    const { send } = bench('SLE6636', { cipher: () => new Uint8Array(3) });
    expect(() => send(START)).toThrow('"cipher" must return 2 bytes');
  });
});

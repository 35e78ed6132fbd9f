import { fromHex, toHex } from '@acr3901/codec';
import { fixture } from '@acr3901-internal/testing/needs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CHIP_MODELS, memoryChip, restoreChip } from '../../src/chips/index.js';
import { attach, bench, typeOf } from './bench.js';

const vectors = fixture('memory-cards.json').vectors;
const refusal = (text: string) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(text) });
const throughJson = (value) => JSON.parse(JSON.stringify(value));

describe.each(CHIP_MODELS)('%s', (model) => {
  const own = vectors.filter(({ cardType }) => cardType === typeOf(model));
  // Sound commands, with blank secrets in some so that the chip opens, and with one byte changed.
  const sound = fc
    .tuple(fc.constantFrom(...own), fc.boolean())
    .map(([{ apdu }, blank]) =>
      fromHex(blank ? apdu.replace(/\b(11|22|33|44|55|66|12|34)\b/g, 'FF') : apdu),
    );
  const bent = fc
    .tuple(sound, fc.nat(), fc.nat(255))
    .map(([bytes, at, value]) => bytes.with(at % bytes.length, value));
  const framed = fc
    .tuple(fc.uint8Array({ minLength: 3, maxLength: 3 }), fc.uint8Array({ maxLength: 255 }))
    .map(([header, data]) => Uint8Array.of(0xff, ...header, data.length, ...data));
  const commands = fc.array(fc.oneof(sound, sound, bent, framed, fc.uint8Array()), {
    maxLength: 60,
    size: 'max',
  });

  test('nothing works before its type is selected, or after a power cycle', () => {
    const { chip, send, select } = bench(model);
    const before = chip.save();
    expect(send('FF B0 00 00 01')).toMatch(/^.. 90 00$/);
    for (const upset of [() => chip.reset(), () => select(typeOf(model) === 6 ? 5 : 6)]) {
      upset();
      expect(send('FF B0 00 00 01')).toBe('90 00');
      expect(send('FF D0 00 0C 02 00 00')).toBe('69 85');
      select();
    }
    expect(chip.save()).toEqual(before);
  });

  test('any bytes get a status word, and a restored chip goes on as the original would', () => {
    const property = fc.property(commands, commands, (first, second) => {
      const { chip, select } = bench(model);
      for (const command of first) {
        expect([0x90, 0x61, 0x63, 0x67, 0x69, 0x6a, 0x6b, 0x6d, 0x6e]).toContain(
          chip.exchange(command).at(-2),
        );
      }
      const copy = attach(restoreChip(throughJson(chip.save()))).chip;
      select();
      const answers = (card) => second.map((command) => toHex(card.exchange(command)));
      expect(answers(copy)).toEqual(answers(chip));
      expect(copy.save()).toEqual(chip.save());
    });
    fc.assert(property, { numRuns: memoryChip(model).memory.length > 8192 ? 4 : 40 });
  });

  test('restoring names each missing or damaged field', () => {
    const saved = memoryChip(model).save();
    for (const field of Object.keys(saved)) {
      for (const value of [undefined, null, 'ZZ', 7, `${saved[field]}00`]) {
        expect(() => restoreChip({ ...saved, [field]: value })).toThrow(refusal(`"${field}"`));
      }
    }
    expect(() => restoreChip({ ...saved, extra: 1 })).toThrow(refusal('"extra"'));
  });
});

test.each([
  ['AT24C64', '3B 04 49 32 43 2E'],
  ['AT88SC153', '3B 04 2C AA 55 A1'],
  ['AT88SC1608', '3B 04 2C AA 55 A0'],
  ['SLE4428', '3B 04 92 23 10 91'],
  ['SLE4442', '3B 04 A2 13 10 91'],
  ['AT88SC102', '3B 04 F0 F0 FF FF'],
] as const)('the ATR of %s is %s', (model, atr) => {
  expect(toHex(memoryChip(model).atr, ' ')).toBe(atr);
});

test('a mute chip has no ATR, works all the same, and stays mute when restored', () => {
  const { chip, send } = bench('AT24C02', { mute: true, data: '42' });
  expect(send('FF B0 00 00 01')).toBe('42 90 00');
  expect([chip.atr.length, restoreChip(chip.save()).atr.length]).toEqual([0, 0]);
});

test('memory is live, while options and answers are copies', () => {
  const data = Uint8Array.of(1, 2);
  const { chip, send } = bench('SLE4432', { data });
  data[0] = 9;
  chip.memory[1] = 3;
  chip.exchange(fromHex('FF B0 00 00 02')).fill(0);
  expect(send('FF B0 00 00 02')).toBe('01 03 90 00');
});

test.each([
  ['', '67 00'],
  ['FF B0 00 00', '67 00'],
  ['FF B0 00 00 00', '67 00'],
  ['FF D0 00 00 00', '67 00'],
  ['FF D0 00 00 02 01', '67 00'],
  ['00 B0 00 00 01', '6E 00'],
  ['FF D6 00 00 01 00', '6D 00'],
  ['FF A4 00 00 01 0A', '6A 80'],
])('the malformed command "%s" answers %s', (command, sw) => {
  expect(bench('SLE4442').send(command)).toBe(sw);
});

test.each([
  ['sle4442', {}, 'chip model'],
  ['toString', {}, 'chip model'],
  ['SLE4442', null, 'options'],
  ['SLE4442', { code: '12 34' }, '"code" must be 3 bytes'],
  ['SLE4442', { code: 123456 }, '"code"'],
  [
    'SLE4442',
    { data: new Uint8Array(257) },
    '"data" takes 257 bytes, and the card has room for 256',
  ],
  ['SLE4442', { mute: 'yes' }, '"mute"'],
  ['SLE4442', { pageSize: 8 }, '"pageSize" does not apply'],
  ['SLE4442', { psc: '123456' }, '"psc" does not apply'],
  ['SLE4432', { code: '123456' }, '"code" does not apply'],
  ['AT24C01', { pageSize: 12 }, '"pageSize"'],
  ['AT24C01', { pageSize: 256 }, '"pageSize"'],
  ['SLE4406', { cipher: (input) => input }, '"cipher" does not apply'],
  ['SLE4436', { code: '123456', mode: 'user' }, '"code"'],
  ['AT88SC153', { cipher: 'xor' }, '"cipher"'],
])('memoryChip(%s, %o) is refused', (model, options, text) => {
  expect(() => memoryChip(model as never, options as never)).toThrow(refusal(text));
});

test('states that no chip can be in are not restored', () => {
  const fuses = { ...memoryChip('AT88SC153').save(), fuses: '02' };
  const counter = { ...memoryChip('SLE4442').save(), errorCounter: 'FF' };
  expect(() => restoreChip(fuses)).toThrow(refusal('"fuses"'));
  expect(() => restoreChip(counter)).toThrow(refusal('"errorCounter"'));
  expect(() => restoreChip(null as never)).toThrow(refusal('object'));
});

// People keep these in files. Add new forms, and never change the ones that are here.
test.each([
  [{ model: 'AT24C01', pageSize: 16 }, 128],
  [{ model: 'AT88SC153', configuration: 'AB'.repeat(64), fuses: '04' }, 192],
  [{ model: 'AT88SC1608', configuration: 'AB'.repeat(128), fuses: '00' }, 2048],
  [{ model: 'SLE4428', protection: 'F0'.repeat(128) }, 1024],
  [{ model: 'SLE4432', appendProtection: false, protection: 'F0FFFFFF' }, 256],
  [
    {
      model: 'SLE4442',
      appendProtection: true,
      protection: 'F0FFFFFF',
      errorCounter: '03',
      code: '123456',
    },
    256,
  ],
  [{ model: 'SLE4436', mode: 'issuer' }, 13],
  [{ model: 'SLE4404' }, 52],
  [{ model: 'AT88SC102' }, 196],
])('the stored form %# opens and is saved unchanged', (fields, size) => {
  const saved = { ...fields, mute: false, memory: '5A'.repeat(size) };
  expect(restoreChip(saved).save()).toEqual(saved);
});

import { describe, expect, test } from 'vitest';
import { bench, hex, repeat } from './bench.js';

describe('SLE4404', () => {
  const USER = 'FF 20 04 08 02 12 34';
  const WRONG = 'FF 20 04 08 02 00 00';
  const MEMORY = 'FF 20 40 28 04 FF FF FF FF';
  const card = () => bench('SLE4404', { code: '12 34' });

  test('only the counter tells a right code from a wrong one', () => {
    const { send } = card();
    expect([send(WRONG), send('FF B0 00 08 04')]).toEqual(['90 00', 'FF FF FE FF 90 00']);
    expect([send(USER), send('FF B0 00 08 04')]).toEqual(['90 00', 'FF FF FF FF 90 00']);
    expect(send(WRONG, 'FF B0 00 0A 01')).toBe('FF 90 00');
  });

  test('four wrong codes block it', () => {
    const { send, peek } = card();
    expect(send(WRONG, WRONG, WRONG, WRONG)).toBe('90 00');
    expect(send(USER)).toBe('63 00');
    send('FF D2 00 0A 00');
    expect(peek(0x0a)).toBe('F0');
  });

  test('writes need the code and only clear bits; of the data, only the scratch pad erases', () => {
    const { send, peek } = card();
    send('FF D0 00 0C 02 00 00');
    expect(peek(0x0c, 2)).toBe('FF FF');
    send(USER, 'FF D0 00 0C 04 F0 F0 FF F0', 'FF D0 00 0C 01 3F', 'FF D0 00 02 01 00');
    expect([peek(2), peek(0x0c, 4)]).toEqual(['FF', '30 F0 FF F0']);
    send('FF D2 00 0D 00', 'FF D2 00 0E 00');
    expect(peek(0x0c, 4)).toBe('FF FF FF F0');
  });

  test('a code written without an erase mixes with the old one', () => {
    const { send, peek } = card();
    send(USER, 'FF D0 00 08 02 0F 0F');
    expect(peek(8, 2)).toBe('02 04');
    send('FF D2 00 08 00', 'FF D0 00 08 02 0F 0F');
    expect(peek(8, 2)).toBe('0F 0F');
  });

  test('the first two bits of the application area close it', () => {
    const { send, select } = card();
    send(USER, 'FF D0 00 0F 01 55', 'FF D0 00 0E 03 FC 00 00');
    expect(send('FF B0 00 0E 03')).toBe('FC 55 FF 90 00');
    select();
    expect(send('FF B0 00 0E 03')).toBe('FF FF FF 90 00');
  });

  test('the memory code erases with the user code, and has 64 uses, right or wrong', () => {
    const { chip, send, peek } = card();
    chip.memory[0x27] = 0;
    send(MEMORY, USER, 'FF 20 40 28 04 00 00 00 00');
    expect([peek(0x27), peek(0x2c)]).toEqual(['00', 'FC']);
    send(MEMORY);
    expect([peek(0x27), peek(0x2c)]).toEqual(['FF', 'F8']);
    expect(send(...Array(61).fill(MEMORY))).toBe('90 00');
    expect(send('FF D2 00 2C 00', MEMORY)).toBe('63 00');
  });
});

const CODE = 'FF 20 08 0A 02 12 34';
const WRONG_CODE = 'FF 20 08 0A 02 00 00';

describe.each([
  {
    model: 'AT88SC101',
    size: 190,
    at: { zone: 0x16, key: 0x96, counter: 0x9a, test: 0xaa, maker: 0xac },
    fuses: ['05 80 01 01', '05 C9 01 01', '05 E0 01 01'],
  },
  {
    model: 'AT88SC102',
    size: 196,
    at: { zone: 0x5c, key: 0x9c, counter: 0xa0, test: 0xb0, maker: 0xb2 },
    fuses: ['05 B0 01 01', '05 F9 01 01', '06 10 01 01'],
  },
  {
    model: 'AT88SC1003',
    size: 200,
    at: { zone: 0x3c, key: 0x5c, counter: 0x60, test: 0x70, maker: 0x72 },
    fuses: ['03 F8 01 00', '03 FC 01 00', '03 E0 01 00'],
  },
] as const)('$model', ({ model, size, at, fuses }) => {
  const [MAKER_FUSE, COUNTER_FUSE, ISSUER_FUSE] = fuses.map((fuse) => `FF 05 00 00 04 ${fuse}`);
  const card = () => bench(model, { code: '12 34' });
  const read = (address: number) => `FF B0 00 ${hex(address)} 01`;
  const write = (address: number, byte: string) => `FF D0 00 ${hex(address)} 01 ${byte}`;
  const erase = (address: number) => `FF D2 00 ${hex(address)} 00`;
  const eraseZone = (p1: string, key = 'FF FF FF FF') => `FF 20 ${p1} ${hex(at.key)} 04 ${key}`;

  test('without the code only the test zone changes, and an erase takes a whole word', () => {
    const { chip, send, peek } = card();
    expect(chip.memory.length).toBe(size);
    const before = chip.save();
    send(write(2, '00'), write(0x0e, '00'), write(at.zone, '00'), erase(0x0a), ISSUER_FUSE);
    expect(chip.save()).toEqual(before);
    send(write(at.test, 'F0'), write(at.test, '3F'), write(at.test + 1, '00'));
    expect(peek(at.test, 2)).toBe('30 00');
    send(erase(at.test + 1));
    expect(peek(at.test, 2)).toBe('FF FF');
  });

  test('the chip is dead after four wrong codes, and the reader says so after eight', () => {
    const { send, peek } = card();
    send(WRONG_CODE, WRONG_CODE, WRONG_CODE, CODE);
    expect(peek(0x0c)).toBe('FF');
    const dead = card();
    expect(dead.send(...Array(4).fill(WRONG_CODE), CODE)).toBe('90 00');
    expect(dead.peek(0x0c)).toBe('E0');
    expect([dead.send(CODE, CODE, CODE), dead.send(CODE)]).toEqual(['90 00', '63 00']);
  });

  test('the issuer fuse hides the secrets and freezes the issuer zone and other fuses', () => {
    const { chip, send } = card();
    expect(send(read(0x0a))).toBe('FF 90 00');
    expect(send(CODE, read(0x0a))).toBe('12 90 00');
    expect(send(write(at.key, '77'), read(at.key))).toBe('77 90 00');
    send(write(at.zone + 2, '00'), ISSUER_FUSE);
    expect([send(read(0x0a)), send(read(at.key))]).toEqual(['FF 90 00', 'FF 90 00']);
    const before = chip.save();
    send(write(2, '00'), erase(at.key), erase(at.zone + 2), write(at.maker, '00'), COUNTER_FUSE);
    expect(chip.save()).toEqual(before);
  });

  test('the manufacturer fuse freezes its zone, and needs the right pin levels', () => {
    const { send, peek } = card();
    send(CODE, MAKER_FUSE.replace(/01 (0.)$/, '00 $1'), write(at.maker, 'F0'));
    send(MAKER_FUSE, write(at.maker, '00'), erase(at.maker));
    expect(peek(at.maker)).toBe('F0');
  });

  test("data in a zone's first byte closes it until the zone is erased", () => {
    const { send, select, peek } = card();
    send(CODE, ISSUER_FUSE, write(at.zone, '00'), write(at.zone + 1, '00'));
    expect(peek(at.zone, 2)).toBe('00 FF');
    select();
    expect(send(read(at.zone))).toBe('FF 90 00');
    send(CODE, eraseZone('80'), write(at.zone + 1, '00'));
    expect(peek(at.zone, 2)).toBe('FF 00');
  });

  test('a counted erase needs code, key and form, and spends one of 128 bits regardless', () => {
    const { chip, send, peek } = card();
    chip.memory[at.zone + 1] = 0;
    send(eraseZone('80'), CODE, ISSUER_FUSE, eraseZone('80', '00 00 00 00'), eraseZone('00'));
    expect([peek(at.zone + 1), peek(at.counter)]).toEqual(['00', 'FC']);
    expect(send(...Array(126).fill(eraseZone('80')))).toBe('90 00');
    expect(peek(at.zone + 1)).toBe('FF');
    expect(send(erase(at.counter), eraseZone('80'))).toBe('63 00');
  });

  test('the erase counter fuse lifts the limit', () => {
    const { send, peek } = card();
    send(CODE, COUNTER_FUSE, ISSUER_FUSE, write(at.zone + 1, '00'), eraseZone('00'));
    expect([peek(at.zone + 1), peek(at.counter)]).toEqual(['FF', 'FF']);
  });
});

test.each([
  ['AT88SC102', 0x16, 0x55],
  ['AT88SC1003', 0x16, 0x35],
  ['AT88SC1003', 0x80, 0xbf],
] as const)('%s erases the zone at %i with its six-byte key', (model, first, last) => {
  const { chip, send, peek } = bench(model, { code: '12 34' });
  chip.memory.fill(0, first - 1, last + 7);
  send(CODE, `FF 20 00 ${hex(last + 1)} 06 ${repeat('00', 6)}`);
  expect(peek(first - 1, last - first + 3)).toBe(`00 ${repeat('FF', last - first + 1)} 00`);
});

test('the block word wipes all but the fabrication, test and manufacturer zones', () => {
  const { chip, send, peek } = bench('AT88SC102', { code: '12 34' });
  chip.memory.fill(0, 0x0e, 0xb4);
  send('FF D2 00 B4 00');
  expect(peek(0x0e)).toBe('00');
  send(CODE, 'FF D2 00 B4 00');
  expect(peek(0, 0xb4)).toBe(`F0 F0 ${repeat('FF', 0xae)} 00 00 00 00`);
});

test("erasing zone 2's first word wipes zone 1 of an AT88SC102 while key 1 is blank", () => {
  const { send, peek } = bench('AT88SC102', { code: '12 34' });
  send(CODE, 'FF D0 00 20 01 00', 'FF D2 00 5C 00');
  expect(peek(0x20)).toBe('FF');
  send('FF D0 00 56 01 00', 'FF D0 00 20 01 00', 'FF D2 00 5C 00');
  expect(peek(0x20)).toBe('00');
});

test("another model's fuse address hits user data", () => {
  const { send, peek } = bench('AT88SC1003', { code: '12 34' });
  expect(send(CODE, 'FF 05 00 00 04 05 80 01 01')).toBe('90 00');
  expect(peek(0xb0)).toBe('FE');
});

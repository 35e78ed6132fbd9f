import { toHex } from '@acr3901/codec';
import { describe, expect, test } from 'vitest';
import { bench, hex, repeat } from './bench.js';

const sized = (data: string) => `${hex(data.split(' ').length)} ${data}`;
const Q0 = '01 02 03 04 05 06 07 08';
// With Gc and Ci blank, the default cipher makes Q1 equal to Q0.
const AUTHENTICATE = [`FF 84 00 00 08 ${Q0}`, `FF 82 00 00 08 ${Q0}`];

const AT88SC153 = {
  model: 'AT88SC153',
  zoneSize: 64,
  page: 8,
  at: { maker: 0x0a, register: 0x0d, test: 0x0f, seed: 0x28, passwords: 0x30, cryptogram: 0x21 },
  secureSet: 1,
  countdown: ['FC', 'F0', 'C0', '00'],
  /** Access register bits that name password set 0. */
  set0: 0xf7,
  zone1: { read: 'FF B1 00', write: 'FF D1 00' },
  config: { read: 'FF B3 00', write: 'FF D3 00' },
  fuses: { read: 'FF B4 00 00 01', blow: 'FF D4 00 00 01 00' },
  present: (set: number, read: number, password = 'FF FF FF') =>
    `FF 20 00 ${hex(2 * read + set)} 03 ${password}`,
} as const;

const AT88SC1608 = {
  model: 'AT88SC1608',
  zoneSize: 256,
  page: 16,
  at: { maker: 0x0c, register: 0x11, test: 0x38, seed: 0x30, passwords: 0x40, cryptogram: 0x29 },
  secureSet: 7,
  countdown: ['FE', 'FC', 'F8', 'F0', 'E0', 'C0', '80', '00'],
  set0: 0xe3,
  zone1: { read: 'FF B0 01', write: 'FF D0 01' },
  config: { read: 'FF B1 00', write: 'FF D1 00' },
  fuses: { read: 'FF B1 00 80 01', blow: 'FF D1 00 80 01 00' },
  present: (set: number, read: number, password = 'FF FF FF') =>
    `FF 20 00 00 04 ${hex(8 * read + set)} ${password}`,
} as const;

describe.each([AT88SC153, AT88SC1608])('$model', (map) => {
  const { model, at, present, fuses, zoneSize, page } = map;
  const SECURE = present(map.secureSet, 0, '11 22 33');
  const read = (address: number, length = 1) => `${map.zone1.read} ${hex(address, length)}`;
  const write = (address: number, data: string) =>
    `${map.zone1.write} ${hex(address)} ${sized(data)}`;
  const inspect = (address: number, length = 1) => `${map.config.read} ${hex(address, length)}`;
  const configure = (address: number, data: string) =>
    `${map.config.write} ${hex(address)} ${sized(data)}`;

  /** A chip whose zone 1 starts with 5A, uses password set 0 and has these features on. */
  function card(features = 0) {
    const rig = bench(model, { code: '11 22 33' });
    rig.send(write(0, '5A'), SECURE, configure(at.register, hex(map.set0 & ~features)));
    rig.select();
    return rig;
  }

  test('writes wrap in the page and reads in the zone', () => {
    const { send, peek } = card();
    send(write(page - 1, '01 02'));
    expect([peek(zoneSize), peek(zoneSize + page - 1, 2)]).toEqual(['02', '01 FF']);
    expect(send(read(zoneSize - 1, 2))).toBe('FF 02 90 00');
  });

  test('WPE takes the write password of the right set, and only the latest counts', () => {
    const { send } = card(0x80);
    for (const before of [
      [],
      [present(0, 1)],
      [SECURE],
      [present(0, 0), present(0, 1, '000000')],
    ]) {
      expect(send(...before, write(0, '00'))).toBe('90 00');
      expect(send(read(0))).toBe('5A 90 00');
    }
    expect(send(present(0, 0), write(0, '00'), read(0))).toBe('00 90 00');
  });

  test('RPE gives filler until either password of the set is presented', () => {
    const { send, select } = card(0x40);
    expect(send(read(0, 2))).toBe('06 06 90 00');
    expect(send(present(0, 1), read(0))).toBe('5A 90 00');
    expect(send(present(0, 0), read(0))).toBe('5A 90 00');
    send(SECURE, fuses.blow, fuses.blow);
    select();
    expect(send(read(0, 2))).toBe('00 00 90 00');
  });

  test('MDF freezes a zone, and PGO lets bits only fall', () => {
    expect(card(0x02).send(write(0, '0F'), read(0))).toBe('5A 90 00');
    expect(card(0x01).send(write(0, '0F'), read(0))).toBe('0A 90 00');
  });

  test('ATE takes authentication, which lasts until the next attempt', () => {
    const { send } = card(0x20);
    expect(send(write(0, '00'), read(0))).toBe('06 90 00');
    expect(send(...AUTHENTICATE, read(0))).toBe('5A 90 00');
    expect(send(inspect(0x20))).toBe('FF 90 00');
    expect(send(inspect(at.cryptogram, 7))).toBe('03 04 05 06 07 08 09 90 00');
    expect(send(AUTHENTICATE[0], read(0))).toBe('06 90 00');
  });

  test('failed authentications answer 90 00 and end in a lock', () => {
    const { send } = bench(model, { cipher: () => new Uint8Array(16) });
    const right = `FF 82 00 00 08 ${repeat('00', 8)}`;
    expect(send(AUTHENTICATE[0], right, inspect(at.cryptogram))).toBe('00 90 00');
    for (const counter of map.countdown) {
      expect(send(...AUTHENTICATE)).toBe('90 00');
      expect(send(right, inspect(0x20))).toBe(`${counter} 90 00`);
    }
    expect(send(AUTHENTICATE[0], right, inspect(0x20))).toBe('00 90 00');
  });

  test('each password has its own counter, and an empty one is final', () => {
    const { send } = card();
    for (const counter of map.countdown) {
      expect(send(present(0, 0, '00 00 00'))).toBe(`90 ${counter}`);
    }
    expect([send(present(0, 0)), send(present(0, 1))]).toEqual(['90 00', '90 FF']);
  });

  test('a stray write to a counter locks its password', () => {
    expect(card().send(SECURE, configure(at.passwords, '00'), present(0, 0))).toBe('90 00');
  });

  test('without the secure code, secrets are hidden and only the test zone is writable', () => {
    const { chip, send } = card();
    expect(send(inspect(at.passwords, 4))).toBe('FF 06 06 06 90 00');
    expect(send(inspect(at.seed))).toBe('06 90 00');
    const before = chip.save();
    send(...[at.maker, at.register, at.seed, at.passwords].map((a) => configure(a, '00')));
    send(fuses.blow, SECURE, configure(0, '00'));
    expect(chip.save()).toEqual(before);
    expect(card().send(configure(at.test, '42'), inspect(at.test))).toBe('42 90 00');
  });

  test('each fuse write blows the next fuse and closes more', () => {
    const { send } = card();
    expect(send(SECURE, configure(at.maker, '01'), fuses.read)).toBe('06 90 00');
    expect(send(fuses.blow, fuses.read)).toBe('04 90 00');
    expect(send(configure(at.maker, '02'), inspect(at.maker))).toBe('01 90 00');
    expect(send(configure(at.seed, '77'), inspect(at.seed))).toBe('77 90 00');
    expect(send(fuses.blow, fuses.read)).toBe('00 90 00');
    expect(send(inspect(at.seed))).toBe('00 90 00');
    expect(send(configure(at.register, '00'), inspect(at.register))).toBe(`${hex(map.set0)} 90 00`);
  });

  test('after PER, a set of passwords belongs to its own write password', () => {
    const { send } = card();
    const change = configure(at.passwords + 5, 'AA BB CC');
    expect(send(SECURE, fuses.blow, fuses.blow, change, present(0, 1))).toBe('90 FF');
    expect(send(present(0, 0), change, present(0, 1, 'AA BB CC'))).toBe('90 FF');
  });

  test("a caller's cipher gets Gc, Ci and Q0", () => {
    const inputs: string[] = [];
    const cipher = (input: Uint8Array) => {
      inputs.push(toHex(input, ' '));
      return new Uint8Array(16);
    };
    const { send } = bench(model, { code: '11 22 33', cipher });
    send(SECURE, configure(at.seed, repeat('77', 8)), AUTHENTICATE[0]);
    expect(inputs).toEqual([`${repeat('77', 8)} ${repeat('FF', 8)} ${Q0}`]);
  });
});

describe('only on the AT88SC153', () => {
  const { present, fuses } = AT88SC153;
  const configured = (address: string, value: string) => {
    const rig = bench('AT88SC153');
    rig.send(present(1, 0), `FF D3 00 ${address} 01 ${value}`);
    rig.select();
    return rig;
  };

  test('AOW guards writing alone', () => {
    const { send } = configured('0C', 'EF');
    expect(send('FF D0 00 00 01 00', 'FF B0 00 00 01')).toBe('FF 90 00');
    expect(send(...AUTHENTICATE, 'FF D0 00 00 01 00', 'FF B0 00 00 01')).toBe('00 90 00');
  });

  test("WLM stores one byte a write and obeys the page's lock byte", () => {
    const { send, peek } = configured('0C', 'FB');
    send('FF D0 00 09 02 11 22', 'FF D0 00 08 01 FD', 'FF D0 00 08 01 FF', 'FF D0 00 09 01 33');
    expect(peek(8, 3)).toBe('FD 11 FF');
  });

  test('ETA gives eight tries and UAT stops counting authentications', () => {
    expect(configured('18', 'EF').send(present(0, 0, '00 00 00'))).toBe('90 FE');
    expect(configured('18', 'DF').send(AUTHENTICATE[0], 'FF B3 00 20 01')).toBe('FF 90 00');
  });

  test('SME keeps all passwords open to the secure code', () => {
    const { send } = configured('18', '7F');
    send(present(1, 0), fuses.blow, fuses.blow, 'FF D3 00 31 03 AA BB CC');
    expect(send(present(0, 0, 'AA BB CC'))).toBe('90 FF');
  });

  test.each([
    ['FF', 'FF 03 90 00'],
    ['BF', '02 03 90 00'],
  ])('with DCR %s, a checksum hides the counter after a write', (dcr, afterSecondWrite) => {
    const { send } = configured('18', dcr);
    expect(send(...AUTHENTICATE, 'FF D0 00 00 01 10', 'FF B3 00 20 02')).toBe('12 03 90 00');
    expect(send('FF B3 00 20 02')).toBe('FF 03 90 00');
    expect(send('FF D0 00 00 01 10', 'FF B3 00 20 02')).toBe(afterSecondWrite);
  });
});

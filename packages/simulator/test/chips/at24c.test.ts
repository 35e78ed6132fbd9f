import { expect, test } from 'vitest';
import { bench, hex, repeat } from './bench.js';

const count = (length: number) => hex(...Array(length).keys());

test.each([
  ['AT24C01', 128, 8],
  ['AT24C02', 256, 8],
  ['AT24C04', 512, 16],
  ['AT24C08', 1024, 16],
  ['AT24C16', 2048, 16],
  ['AT24C32', 4096, 32],
  ['AT24C64', 8192, 32],
  ['AT24C128', 16384, 64],
  ['AT24C256', 32768, 64],
  ['AT24C512', 65536, 128],
  ['AT24C1024', 131072, 256],
] as const)('%s has %i blank bytes and wraps in pages of %i', (model, size, page) => {
  const { chip, send, peek } = bench(model);
  expect(chip.memory.length).toBe(size);
  expect(chip.memory.every((byte) => byte === 0xff)).toBe(true);
  expect(send(`FF D0 00 ${hex(page - 1)} 02 11 22`)).toBe('90 00');
  expect([peek(page - 1, 2), peek(0)]).toEqual(['11 FF', '22']);
});

test('too large a page size corrupts silently, and too small a one does not', () => {
  const large = bench('AT24C02');
  expect(large.send('FF 01 00 00 01 04', `FF D0 00 00 10 ${count(16)}`)).toBe('90 00');
  expect(large.peek(0, 16)).toBe(`08 09 0A 0B 0C 0D 0E 0F ${repeat('FF', 8)}`);
  const small = bench('AT24C256');
  small.send(`FF D0 00 00 80 ${count(128)}`);
  expect(small.peek(0, 128)).toBe(count(128));
});

test("another maker's smaller page wraps earlier", () => {
  const { send, peek } = bench('AT24C16', { pageSize: 8 });
  send('FF 01 00 00 01 04', `FF D0 00 00 09 ${count(9)}`);
  expect([peek(0), peek(8)]).toEqual(['08', 'FF']);
});

test('selecting again restores the page size of 8', () => {
  const { send, select, peek } = bench('AT24C02');
  send('FF 01 00 00 01 07');
  select();
  send(`FF D0 00 00 10 ${count(16)}`);
  expect(peek(0, 16)).toBe(count(16));
});

test('reads run from the last byte to the first, and high addresses alias', () => {
  const { send } = bench('AT24C01', { data: 'AA BB' });
  expect(send('FF B0 00 7F 02')).toBe('FF AA 90 00');
  expect(send('FF D0 00 81 01 CC', 'FF B0 00 00 02')).toBe('AA CC 90 00');
});

test('INS carries the seventeenth address bit of type 02 only', () => {
  const { send, peek } = bench('AT24C1024');
  send('FF D1 00 00 01 42');
  expect([peek(0), peek(0x10000)]).toEqual(['FF', '42']);
  expect(send('FF B1 00 00 01')).toBe('42 90 00');
  expect(bench('AT24C16').send('FF B1 00 00 01')).toBe('6D 00');
});

test('probing a type 01 chip as type 02 damages it, even by reading', () => {
  const { send, select, peek } = bench('AT24C02');
  select(2);
  send('FF B0 00 12 01');
  expect(peek(0)).toBe('12');
  send('FF D0 00 20 01 AB');
  expect([peek(0, 2), peek(0x20)]).toEqual(['20 AB', 'FF']);
});

test('page sizes that the reader lacks are refused', () => {
  const { send } = bench('AT24C1024');
  expect([send('FF 01 00 00 01 02'), send('FF 01 00 00 01 08')]).toEqual(['6A 80', '6A 80']);
});

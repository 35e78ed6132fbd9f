import { execFileSync } from 'node:child_process';
import { toHex } from '@acr3901/codec';
import {
  formatMemory,
  MAX_DUMP_FILE_SIZE,
  memoryMap,
  parseAddress,
  parseDump,
  parseWriteData,
} from '@acr3901/memory-cards';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { SAVED_AS, SAVED_UNREADABLY } from '@acr3901-internal/testing/saved-as';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoryChip } from './support.js';

/** Text that looks like hex, a comment or a column's edge, then rows that repeat. */
const image = new Uint8Array(memoryChip('SLE4442').memory);
image.set(Buffer.from('cafe babe 12 34 0123456789abcdef# | // ** >a  b   41  42        '), 0x20);
image.fill(0, 0x80, 0xc0);
const { regions } = memoryMap('SLE4442');
const rows = formatMemory(image, regions);

const parse = (file, model = 'SLE4442', options = {}) =>
  parseDump(Buffer.from(file), model, options);
const refusal = (details) => expect.objectContaining({ code: 'INVALID_ARGUMENT', ...details });
const saying = (text) => refusal({ message: expect.stringMatching(text) });

describeWith('dumps made by other programs', lacking('xxd', 'hexdump'), () => {
  const made = (command, input = image) => execFileSync('sh', ['-c', command], { input });

  test.each([
    ...['', '-p', '-u -g1', '-a', '-c 10', '-c 32', '-g0', '-p -c 256'].map((how) => `xxd ${how}`),
    ...['hexdump -C', 'hexdump -Cv', 'od -Ax -tx1', 'od -Ax -tx1z'],
  ])('%s gives the image', (command) => {
    expect(parse(made(command))).toEqual(image);
  });

  test.each([
    'xxd -e',
    'xxd -e | cut -c1-45',
    'xxd -e -g2',
    'xxd -b',
    'xxd -d',
    'xxd -s 16',
    'hexdump',
    'od -tx1',
    'od -Ax -x',
    'hexdump -C | head -n -1',
  ])('%s is refused, with its line', (command) => {
    expect(() => parse(made(command))).toThrow(refusal({ line: expect.any(Number) }));
  });

  test('any contents come back, at a size that ends in a short row too', () => {
    const byte = fc.constantFrom(...Buffer.from('\0\xff 0aF|#*/>:', 'latin1'));
    const contents = fc.uint8Array({ minLength: 52, maxLength: 52 });
    const tricky = fc
      .array(byte, { minLength: 52, maxLength: 52 })
      .map((all) => Uint8Array.from(all));
    const property = fc.property(fc.oneof(contents, tricky), (data) => {
      const ours = formatMemory(data, memoryMap('SLE4404').regions).join('\n');
      for (const file of [made('xxd', data), made('hexdump -C', data), ours, data]) {
        expect(parse(file, 'SLE4404')).toEqual(data);
      }
    });
    fc.assert(property, { numRuns: 40, seed: 13 });
  });

  test("a starred dump that has the card's size is still text", () => {
    const blank = new Uint8Array(128).fill(0xff);
    expect(parse(String(made('hexdump -C', blank)).padEnd(128), 'AT24C01')).toEqual(blank);
  });
});

test.each(SAVED_AS)('rows and plain hex saved as %s', (_, save) => {
  const plain = toHex(image, ' ').replace(/(.{47}) /g, '$1 # row\n');
  for (const text of [`# a card\n${rows.join('\n')}\n`, `${plain}\n`]) {
    expect(parse(save(text))).toEqual(image);
  }
});

test.each([
  ['a lost row', rows.toSpliced(3, 1), /line 4 is at 0x40, where 0x30 should come/],
  ['a row twice', rows.toSpliced(3, 0, rows[2]), /line 4 is at 0x20/],
  ['a typo', rows.with(1, rows[1].replace('FF', 'FG')), /line 2 has something that is not hex/],
  ['a lost end', rows.slice(0, 8), /hex text for 128 bytes, not 256. That size fits the AT24C01/],
  ['a masked data cell', rows.with(2, rows[2].replace('63', '**')), /hides the byte at 0x20/],
  ['a star that would grow without end', [rows[0], '*', 'FFFFFFF0'], /past the end of any card/],
  [
    'an address amid plain hex',
    [toHex(image.subarray(3)), '00FD: 01'],
    /line 2 starts with an address/,
  ],
])('%s is refused', (_, lines, message) => {
  expect(() => parse(lines.join('\n'))).toThrow(saying(message));
});

test('rows pasted with a prompt, a fence, a rule and colours', () => {
  const coloured = rows.map((row) => row.replace('FF', '\x1b[1;34mFF\x1b[0m'));
  expect(parse(['```text', '$ cat card.txt', '-----', ...coloured, '```'].join('\n'))).toEqual(
    image,
  );
});

test('masked codes read as a dump has them', () => {
  const { regions } = memoryMap('SLE4428');
  const masked = regions.filter(({ kind }) => kind === 'code');
  const text = formatMemory(new Uint8Array(1024).fill(7), regions, { masked }).join('\n');
  expect(toHex(parse(text, 'SLE4428').subarray(-3))).toBe('070000');
});

test.each([
  'FF'.repeat(128),
  `${'F'.repeat(255)}\n`,
  `${'A2 13 '.repeat(42)}O0\r\n`,
  rows.join('\n').slice(0, 256),
  Buffer.from(`\ufeff${'0'.repeat(127)}`, 'utf16le'),
])("hex text of the card's size is taken as bytes only on request: %#", (file) => {
  expect(() => parse(file, 'AT24C02')).toThrow(refusal({ reason: 'hex-text', option: 'raw' }));
  expect(toHex(parse(file, 'AT24C02', { raw: true }))).toBe(toHex(Buffer.from(file)));
});

test.each([
  Buffer.alloc(256, 'Room 12, Main Street\n'),
  Buffer.alloc(256, ' '),
  Buffer.alloc(256, 0xff).fill('1234\n', 0, 250),
  Buffer.alloc(256).fill('CAFE', 0, 200),
  Buffer.alloc(256, 0xff).fill('42#Ann', 0, 6),
  Buffer.alloc(256).fill('12//2026', 0, 8),
])('a raw image that holds text stays raw: %#', (file) => {
  expect(toHex(parse(file, 'AT24C02'))).toBe(toHex(file));
});

test("another chip's header is refused if the card's own is known", () => {
  const other = new Uint8Array(256);
  expect(parse(other)).toEqual(other);
  expect(() => parse(other, 'SLE4442', { current: image })).toThrow(
    refusal({ reason: 'wrong-header' }),
  );
});

test('a number is taken only where hex and decimal cannot be mixed up', () => {
  expect(['0', '007', '40', '0x0040', '0X1f'].map((text) => parseAddress(text))).toEqual([
    0, 7, 40, 64, 31,
  ]);
  expect(() => parseAddress('0040')).toThrow(saying(/0x40 for hex, or 40 for decimal/));
  expect(() => parseAddress('00A0')).toThrow(saying(/write 0xA0/));
  for (const text of ['010', '', '-1', '1e3 ', '0b1', '4.0'])
    expect(() => parseAddress(text)).toThrow();
});

test.each(['AT24C64', 'AT24C1024'])(
  'no row of an %s has an address that passes for another',
  (model) => {
    const { size, regions } = memoryMap(model);
    for (const row of formatMemory(new Uint8Array(size), regions).slice(1))
      expect(row[0]).toBe('0');
  },
);

test('a row of a dump is not data, however else bytes are grouped', () => {
  const copied = [
    '0040: 41 42',
    '40: 41 42',
    '0x40: 4142',
    '0040:41 42',
    '40:41 42',
    '0080:41 42',
    '00000080: 4142 4344',
    '0040 41 42',
    '0080  41 42',
    '41\n0050: 42',
  ];
  for (const text of copied)
    expect(() => parseWriteData(text, 0x41), text).toThrow(refusal({ reason: 'dump-row' }));
  for (const text of [
    'CA:FE:01:02',
    'CAFE 01 02',
    'CAFE:0102',
    '0xCA, 0xFE, 0x01, 0x02',
    'CA: FE: 01: 02',
    'CA:FE 01:02',
    'CA:FE 01 02',
    'CAFE:01 02',
  ]) {
    expect(toHex(parseWriteData(text, 0x40)), text).toBe('CAFE0102');
  }
  expect(toHex(parseWriteData('00:11 22:33', 0))).toBe('00112233');
});

test.each(SAVED_UNREADABLY)('rows saved as %s are refused, with the remedy', (_, save) => {
  expect(() => parse(save(rows.join('\n')))).toThrow(saying(/UTF-8/));
});

test('a file may have 4 MB and 262,144 lines, and no more', () => {
  const padded = (size) => `${toHex(image)} #`.padEnd(size, '-');
  expect(parse(padded(MAX_DUMP_FILE_SIZE))).toEqual(image);
  expect(() => parse(padded(MAX_DUMP_FILE_SIZE + 1))).toThrow(saying(/larger than 4 MB/));
  expect(parse(toHex(image) + '\n#'.repeat(2 ** 18 - 1))).toEqual(image);
  expect(() => parse(toHex(image) + '\n#'.repeat(2 ** 18))).toThrow(saying(/262144 lines/));
});

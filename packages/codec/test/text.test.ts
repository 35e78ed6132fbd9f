import { expect, test } from 'vitest';
import { decodeTextFile, fromHex, hexRows, numberedLines, toAscii } from '../src/index.js';

test('hex rows line up on multiples of 16, and let only printable ASCII through', () => {
  const isHidden = (address: number) => address === 0x41;
  expect(hexRows(fromHex('48 69 1B 7F 21'), { start: 0x3e, isHidden })).toEqual([
    `0030  ${'   '.repeat(14)}48 69  |              Hi|`,
    `0040  1B ** 21${'   '.repeat(13)}  |.*!             |`,
  ]);
  expect(hexRows([], { start: 5 })).toEqual([]);
  expect(hexRows([1, 2], { start: 0xffff }).map((row) => row.slice(0, 6))).toEqual([
    '0FFF0 ',
    '10000 ',
  ]);
  expect(toAscii([0x1f, 0x20, 0x7e, 0x7f, 0x9b])).toBe('. ~..');
});

test('a text file is read by its byte-order mark, or else as UTF-8', () => {
  const text = '# é 😀\n00 A4';
  const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');
  const files = [Buffer.from(text), Buffer.from(`\ufeff${text}`), utf16(), utf16().swap16()];
  expect(files.map(decodeTextFile)).toEqual(files.map(() => text));
  expect(decodeTextFile(Buffer.from('# é\x85\n00', 'latin1'))).toBe('# \ufffd\n00');
});

test('lines end as on any system, and a DOS end mark is dropped', () => {
  expect([...numberedLines('a\r\nb\r\r\nc\rd\n\x1a')].join(' ')).toBe('1,a 2,b 3,c 4,d 5,');
});

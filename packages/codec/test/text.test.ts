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

const TEXT = '# é 😀\n00 A4';
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0) ?? 0).buffer);

test.each(['', '\ufeff'])('a text file reads the same in every encoding, mark %j', (mark) => {
  const text = mark + TEXT;
  const utf16 = () => Buffer.from(text, 'utf16le');
  const files = [Buffer.from(text), utf16(), utf16().swap16(), utf32(text), utf32(text).swap32()];
  expect(files.map(decodeTextFile)).toEqual(files.map(() => TEXT));
});

test('a code page and a DOS end mark are read, and lines end as on any system', () => {
  expect(decodeTextFile(Buffer.from('# é\x85\n00\x1a', 'latin1'))).toBe('# é\ufffd\n00');
  expect([...numberedLines('a\r\nb\r\r\nc\rd\n')].join(' ')).toBe('1,a 2,b 3,c 4,d 5,');
});

import {
  byte,
  bytes,
  cut,
  pieceSizes,
  survivesAnyBytes,
  thrownBy,
} from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as codec from '../src/index.js';

const { fromHex, toHex, encodeFrame, decodeFrame, encodeCcidMessage, decodeCcidMessage } = codec;

describe('hex', () => {
  test('round-trips with any separator', () => {
    fc.assert(
      fc.property(
        bytes(),
        fc.constantFrom('', ' ', ':', '-', ', ', '\r\n', '\u00a0'),
        (input, separator) => {
          expect(fromHex(toHex(input, separator).toLowerCase())).toEqual(input);
        },
      ),
    );
  });

  test('takes 0x prefixes and a byte-order mark', () => {
    expect(toHex(fromHex('\ufeff0x00, 0XA4,0x0400'))).toBe('00A40400');
  });

  test('skips a comment to the end of its line, and counts it in an offset', () => {
    expect(toHex(fromHex('00A4# 11, é\r\n04\u00a000 # 22'))).toBe('00A40400');
    expect(thrownBy(() => fromHex('# 11\n0x0G')).offset).toBe(8);
    expect(thrownBy(() => fromHex('00 0x123')).offset).toBe(3);
  });

  test.each([
    ['00 A G4', 'group at character 4'],
    ['00 0xG4', 'character 6 is not'],
    ['0x', 'character 2 is not'],
  ])('refuses %j by position', (text, where) => {
    expect(thrownBy(() => fromHex(text))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(where),
    });
  });

  test('survives any text', () =>
    survivesAnyBytes((input) => fromHex(String.fromCharCode(...input))));

  test('toBytes copies a Buffer into a plain array, and refuses other values', () => {
    const buffer = Buffer.from([1, 2]);
    const copy = codec.toBytes(buffer);
    buffer[0] = 9;
    expect(copy).toStrictEqual(Uint8Array.of(1, 2));
    for (const bad of [[1], 5, null, new Uint16Array(1)])
      expect(() => codec.toBytes(bad)).toThrow('Uint8Array');
  });
});

describe('Bluetooth frames', () => {
  const frame = fc.record({ type: byte, payload: bytes() });

  test('round-trip through pieces of any size', () => {
    fc.assert(
      fc.property(fc.array(frame, { maxLength: 4 }), pieceSizes, (frames, sizes) => {
        const assembler = new codec.FrameAssembler();
        const pieces = cut(codec.concatBytes(...frames.map(encodeFrame)), sizes);
        expect(pieces.flatMap((piece) => assembler.push(piece)).map(decodeFrame)).toEqual(frames);
      }),
    );
  });

  test('go out in full packets, with no empty one at the end', () => {
    expect(codec.fragment(new Uint8Array(40)).map(({ length }) => length)).toEqual([20, 20]);
    expect(codec.fragment(new Uint8Array(41)).map(({ length }) => length)).toEqual([20, 20, 1]);
  });

  test('show any flipped bit outside the length', () => {
    fc.assert(
      fc.property(frame, fc.nat(), fc.nat(7), (input, position, bit) => {
        const encoded = encodeFrame(input);
        fc.pre(![1, 2].includes(position % encoded.length));
        encoded[position % encoded.length] ^= 1 << bit;
        expect(thrownBy(() => decodeFrame(encoded)).code).toBe('PROTOCOL');
      }),
    );
  });

  test('survive any bytes', () => {
    survivesAnyBytes(decodeFrame, frame.map(encodeFrame));
    survivesAnyBytes((input) => new codec.FrameAssembler().push(input).map(decodeFrame));
  });
});

describe('CCID messages', () => {
  const message = fc.record({
    type: byte,
    slot: byte,
    seq: byte,
    specific: fc.tuple(byte, byte, byte),
    data: bytes(0, 261),
  });

  test('round-trip through transfers of any size', () => {
    fc.assert(
      fc.property(message, pieceSizes, (input, sizes) => {
        const assembler = new codec.CcidAssembler(271);
        const results = cut(encodeCcidMessage(input), sizes).map((piece) => assembler.push(piece));
        expect(results.filter(Boolean)).toEqual([input]);
      }),
    );
  });

  test("are refused beyond the reader's limit", () => {
    expect(() => new codec.CcidAssembler(271).push(fromHex('80 06010000 00 00 000000'))).toThrow(
      '272 bytes',
    );
  });

  test('survive any bytes', () => {
    survivesAnyBytes(decodeCcidMessage, message.map(encodeCcidMessage));
    survivesAnyBytes((input) => new codec.CcidAssembler(271).push(input));
  });
});

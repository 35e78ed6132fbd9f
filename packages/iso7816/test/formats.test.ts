import { fromHex, toHex } from '@acr3901/codec';
import { byte, bytes, survivesAnyBytes, thrownBy } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as iso from '../src/index.js';

describe('APDUs', () => {
  const header = { cla: 0, ins: 0xa4, p1: 4, p2: 0 };
  const command = fc.record({
    cla: byte,
    ins: byte,
    p1: byte,
    p2: byte,
    data: fc.oneof(bytes(0, 2), bytes(250, 260)),
    le: fc.oneof(
      fc.constantFrom(undefined, 1, 255, 256, 257, 65536),
      fc.integer({ min: 1, max: 65536 }),
    ),
    extended: fc.boolean(),
  });

  test.each([
    [{}, ''],
    [{ le: 256 }, '00'],
    [{ data: 'AA' }, '01AA'],
    [{ data: 'AA', le: 2 }, '01AA02'],
    [{ le: 65536 }, '000000'],
    [{ data: 'AA', extended: true }, '000001AA'],
    [{ data: 'AA', le: 257 }, '000001AA0101'],
  ])('encodes %j', (fields, body) => {
    expect(toHex(iso.encodeApdu({ ...header, ...fields }))).toBe(`00A40400${body}`);
  });

  test('round-trip', () => {
    fc.assert(
      fc.property(command, ({ extended, ...fields }) => {
        const encoded = iso.encodeApdu({ ...fields, extended });
        const parsed = iso.parseApdu(encoded);
        expect({ ...parsed, extended: undefined }).toEqual(fields);
        expect(iso.encodeApdu(parsed)).toEqual(encoded);
        expect(iso.isExtendedApdu(encoded)).toBe(parsed.extended);
      }),
      { numRuns: 500 },
    );
  });

  test.each([
    '00A404',
    '00A4040002AA',
    '00A4040001AA0000',
    '00A404000000',
    '00A404000000000000',
    { ...header, le: 0 },
    { ...header, p1: 256 },
    { ...header, data: new Uint8Array(65536) },
    null,
  ])('refuses bad command %#', (input) => {
    expect(thrownBy(() => iso.encodeApdu(input)).code).toBe('INVALID_ARGUMENT');
  });

  test('survive any bytes', () => {
    survivesAnyBytes(iso.parseApdu, command.map(iso.encodeApdu));
    survivesAnyBytes(iso.parseResponse);
    survivesAnyBytes(iso.toT0Tpdu);
  });

  test.each([
    ['80300000', '8030000000'],
    ['00B0000010', '00B0000010'],
    ['00A4040001AA00', '00A4040001AA'],
    ['00B00000000200', '00B0000000'],
    ['00D60000000001AA', '00D6000001AA'],
  ])('%s is the T=0 TPDU %s', (apdu, tpdu) => {
    expect(toHex(iso.toT0Tpdu(fromHex(apdu)))).toBe(tpdu);
  });
});

test.each([
  [0x9000, 'Success'],
  [0x6100, '256 more bytes'],
  [0x63c2, 'attempts left: 2'],
  [0x6a82, 'not found'],
  [0x6a99, 'Wrong parameters'],
  [0x1234, 'Not a standard'],
])('status %i is put in words', (sw, words) => {
  expect(iso.describeStatus(sw)).toContain(words);
});

describe('BER-TLV', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.record({ tag: fc.constantFrom(0x84, 0x5f20, 0x9f8101, 0xdf818101), value: bytes() }),
      fc.record({
        tag: fc.constantFrom(0x6f, 0xbf0c),
        children: fc.array(tie('tree'), { maxLength: 3 }),
      }),
    ),
  }));
  const forest = fc.array(tree, { maxLength: 3 });

  test('round-trips', () => {
    fc.assert(
      fc.property(forest, (objects) => {
        expect(iso.parseTlv(iso.encodeTlv(objects))).toMatchObject(objects);
      }),
    );
  });

  test('skips filler and finds nested tags', () => {
    expect(
      toHex(iso.findTlv(iso.parseTlv('00 FF 6F 81 06 A5 04 9F38 01 AA 00'), 0x9f38).value),
    ).toBe('AA');
  });

  test('names the offset of a fault, and bounds nesting', () => {
    expect(() => iso.parseTlv('6F 00 84 05 AA')).toThrow('byte 4: 5 bytes announced, 1 left');
    let deep = { tag: 0x6f, children: [] };
    for (let i = 0; i < 40; i++) deep = { tag: 0x6f, children: [deep] };
    expect(() => iso.parseTlv(iso.encodeTlv([deep]))).toThrow('levels');
  });

  const outline = (objects) =>
    objects.map(({ tag, value, children }) => [tag, children ? outline(children) : toHex(value)]);

  test.each([
    [
      '6F 09 84 02 3F 00 A5 03 12 34 56',
      {},
      [
        [
          0x6f,
          [
            [0x84, '3F00'],
            [0xa5, '123456'],
          ],
        ],
      ],
    ],
    [
      '30 03 D4 E7 39 35 02 32 30 FE 00',
      {},
      [
        [0x30, 'D4E739'],
        [0x35, '3230'],
        [0xfe, []],
      ],
    ],
    ['70 07 30 80 02 01 05 00 00', {}, [[0x70, '30800201050000']]],
    ['34 03 01 01 AA', { flat: true }, [[0x34, '0101AA']]],
    ['FF 21 03 80 01 AA', {}, [[0x21, [[0x80, 'AA']]]]],
    ['FF 21 03 80 01 AA', { ffTags: true }, [[0xff21, [[0x80, 'AA']]]]],
    ['00 FF 21 03 80 01 FF FF FF', { ffTags: true }, [[0xff21, [[0x80, 'FF']]]]],
  ])('reads %s with %j, and writes it again', (hex, options, expected) => {
    const objects = iso.parseTlv(hex, options);
    expect(outline(objects)).toEqual(expected);
    expect(iso.parseTlv(iso.encodeTlv(objects), options)).toEqual(objects);
  });

  test('fails on data that is cut off anywhere', () => {
    const whole = fromHex('7F49 81 09 84 02 3F 00 A5 03 12 34 56');
    for (let length = 1; length < whole.length; length++) {
      expect(thrownBy(() => iso.parseTlv(whole.slice(0, length))).code).toBe('PROTOCOL');
    }
  });

  test.each([0, 0xff, 0x9f, 0x8401, 0x9f81, 1.5])('refuses the tag %d', (tag) => {
    expect(thrownBy(() => iso.encodeTlv([{ tag, value: '' }])).code).toBe('INVALID_ARGUMENT');
  });

  test('survives any bytes', () => survivesAnyBytes(iso.parseTlv, forest.map(iso.encodeTlv)));
});

describe('T=1 blocks and PPS', () => {
  const block = fc.oneof(
    fc.record({ kind: fc.constant('I'), ns: fc.nat(1), more: fc.boolean(), inf: bytes(0, 254) }),
    fc.record({ kind: fc.constant('R'), nr: fc.nat(1), error: fc.nat(2) }),
    fc.record({
      kind: fc.constant('S'),
      type: fc.constant('WTX'),
      response: fc.boolean(),
      inf: bytes(1, 1),
    }),
    fc.record({
      kind: fc.constant('S'),
      type: fc.constantFrom('RESYNCH', 'ABORT'),
      response: fc.boolean(),
      inf: bytes(0, 0),
    }),
  );

  test('round-trip with either checksum', () => {
    fc.assert(
      fc.property(block, fc.boolean(), (input, crc) => {
        expect(iso.decodeT1Block(iso.encodeT1Block(input, crc), crc)).toEqual(input);
      }),
    );
  });

  test("have the drivers' checksums", () => {
    const ifs = { kind: 'S', type: 'IFS', response: false, inf: Uint8Array.of(0xfe) };
    expect(toHex(iso.encodeT1Block(ifs))).toBe('00C101FE3E');
    expect(toHex(iso.encodeT1Block(ifs, true))).toBe('00C101FE544E');
  });

  test('survive any bytes', () =>
    survivesAnyBytes(
      iso.decodeT1Block,
      block.map((input) => iso.encodeT1Block(input)),
    ));

  test('a PPS answer accepts, keeps the default speed, or fails', () => {
    const request = iso.encodePps(1, 0x18);
    expect(toHex(request)).toBe('FF1118F6');
    const answers = ['FF1118F6', 'FF01FE', 'FF00FF', 'FF1113FD', ''];
    expect(answers.map((answer) => iso.agreedFiDi(request, fromHex(answer)))).toEqual([
      0x18,
      0x11,
      undefined,
      undefined,
      undefined,
    ]);
  });
});

import { decodeCcidMessage, fromHex, toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { byte, survivesAnyBytes, thrownBy } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as ccid from '../src/index.js';

const DESCRIPTOR =
  '36 21 10 01 00 07 03 00 00 00 C0 12 00 00 C0 12 00 00 00 67 32 00 00 C0 27 09 00 00 F7 00 00 00 00 00 00 00 00 00 00 00 BA 00 02 00 0F 01 00 00 00 00 00 00 00 01';

test('each of the ten Bluetooth error codes has its own words', () => {
  const errors = Array.from(
    { length: 11 },
    (_, i) => ccid.decodeBluetoothReply({ type: 0x91, payload: Uint8Array.of(i + 1) }).error,
  );
  expect(errors.map(({ readerCode }) => readerCode)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  expect(new Set(errors.map(({ message }) => message.split(': ')[1])).size).toBe(11);
  expect(
    errors
      .filter(({ code }) => code !== 'READER_ERROR')
      .map(({ code, readerCode }) => [readerCode, code]),
  ).toEqual([
    [6, 'AUTH_REQUIRED'],
    [8, 'AUTH_FAILED'],
    [9, 'READER_LOCKED'],
  ]);
});

test.each([
  ['V0.99', false, false],
  ['V1.11', false, false],
  ['V1.12', true, false],
  ['V1F23', true, true],
  ['V2.09', true, false],
  ['V3.02', false, true],
  ['V6.00.00', true, false],
  ['V10.00', true, true],
  ['??', true, true],
])('firmware %s', (version, setParameters, apdu2) => {
  expect(ccid.firmwareFeatures(version)).toEqual({ setParameters, apdu2 });
});

test('status messages may be split or joined, and unknown ones are dropped', () => {
  const decoder = new ccid.StatusDecoder();
  const pieces = ['50', '', '02', '50035004', '5009', '22115002', '03'];
  expect(pieces.flatMap((piece) => decoder.push(fromHex(piece)))).toEqual([
    'removed',
    'inserted',
    'sleep',
  ]);
});

test('the battery has four states', () => {
  expect(
    [0, 1, 0xfd, 0xfe, 0xff].map((raw) => ccid.decodeBattery(Uint8Array.of(raw)).state),
  ).toEqual(['empty', 'low', 'low', 'sufficient', 'usb']);
});

describe('parameters', () => {
  test.each([
    ['3B 00', '0 1100000A00'],
    ['3F 50 97 02', '0 9702020A00'],
    ['3B 10 17', '0 1600000A00'],
    ['3B 10 7A', '0 1100000A00'],
    ['3B 10 90', '0 1100000A00'],
    ['3B 80 80 01 01', '1 1110004D002000'],
    ['3B 90 17 90 00 01 16', '0 1700000A00'],
    ['3B 80 81 71 FE 45 01 CA', '1 1111004500FE00'],
  ])('the ATR %s gives %s', (atr, expected) => {
    const parameters = ccid.chooseParameters(parseAtr(atr));
    expect(`${parameters.protocol} ${toHex(ccid.encodeParameters(parameters))}`).toBe(expected);
  });

  test('round-trip', () => {
    const common = { fiDi: byte, inverse: fc.boolean(), guardTime: byte, clockStop: fc.nat(3) };
    const t1 = {
      bwi: fc.nat(9),
      cwi: fc.nat(15),
      ifsc: fc.integer({ min: 1, max: 254 }),
      crc: fc.boolean(),
    };
    const parameters = fc.oneof(
      fc.record({ protocol: fc.constant(0), ...common, wi: byte }),
      fc.record({ protocol: fc.constant(1), ...common, ...t1 }),
    );
    fc.assert(
      fc.property(parameters, (input) => {
        expect(ccid.decodeParameters(input.protocol, ccid.encodeParameters(input))).toEqual(input);
      }),
    );
  });
});

test.each([
  ['88 01 01', 'READER_ERROR'],
  ['', 'UNSUPPORTED'],
  ['89 01 00', 'UNSUPPORTED'],
  ['88 02 00', 'PROTOCOL'],
  ['88 00', 'PROTOCOL'],
])('the escape reply "%s" is %s', (reply, code) => {
  expect(thrownBy(() => ccid.escapes.setTxPower(0).decode(fromHex(reply))).code).toBe(code);
});

test.each([[[0x00]], [[0x10, 0x10]], [[0x10, 0x03]], [[0x10, 0x01, 0x01]], [[0x10, 0x01, 0x03]]])(
  'a chain answered by %j is refused',
  (positions) => {
    const chain = ccid.chainApdu(new Uint8Array(300), 261);
    chain.next();
    const last = positions.pop();
    for (const position of positions) chain.next({ position, data: new Uint8Array() });
    expect(thrownBy(() => chain.next({ position: last, data: new Uint8Array() })).code).toBe(
      'PROTOCOL',
    );
  },
);

test('an endless response chain is cut off', () => {
  const chain = ccid.chainApdu(new Uint8Array(7), 261);
  chain.next();
  expect(() => {
    for (let i = 0; i < 300; i++) chain.next({ position: i ? 3 : 1, data: new Uint8Array(256) });
  }).toThrow('too long');
});

test("the real reader's descriptor says short APDU level", () => {
  expect(ccid.parseCcidDescriptor(fromHex(DESCRIPTOR))).toEqual({
    level: 'short',
    voltages: [1.8, 3, 5],
    protocols: [0, 1],
    clock: 4_800_000,
    maxBitRate: 600_000,
    maxIfsd: 247,
    maxMessageLength: 271,
    choosesVoltage: true,
    negotiation: 'onSetParameters',
    negotiatesIfsd: false,
  });
});

test('every USB error byte is put in words', () => {
  const words = (error) => ccid.usbError(ccid.usbCommands.powerOn(), { error }).message;
  expect(words(0xfe)).toContain('mute');
  expect(words(0x11)).toContain('byte 17');
  expect(words(0x90)).toContain('maker');
  for (let error = 0; error < 256; error++) expect(words(error)).not.toContain('undefined');
});

test('USB notifications may be split or padded', () => {
  const decoder = new ccid.NotificationDecoder();
  expect(
    ['50', '030000', '5100', '0701', '4000', ''].map((piece) => decoder.push(fromHex(piece))),
  ).toMatchObject([
    undefined,
    { kind: 'slotChange', present: true, changed: true },
    undefined,
    { kind: 'hardwareError', error: { readerCode: 1 } },
    undefined,
    undefined,
  ]);
});

test('every decoder survives any bytes', () => {
  survivesAnyBytes(ccid.parseCcidDescriptor, fc.constant(fromHex(DESCRIPTOR)));
  survivesAnyBytes(ccid.decodePresence);
  survivesAnyBytes(ccid.decodeBattery);
  survivesAnyBytes((input) => ccid.decodeParameters(input[0] % 3, input.subarray(1)));
  survivesAnyBytes((input) =>
    ccid.decodeBluetoothReply({ type: input[0], payload: input.subarray(1) }),
  );
  survivesAnyBytes(
    (input) => ccid.decodeUsbReply(decodeCcidMessage(input)),
    fc.constant(fromHex('80 01000000 00 00 40FE00 AA')),
  );
  survivesAnyBytes((input) => [
    new ccid.StatusDecoder().push(input),
    new ccid.NotificationDecoder().push(input),
  ]);
  survivesAnyBytes((input) => ccid.escapes.txPower().decode(input), fc.constant(fromHex('890100')));
});

import { concatBytes, fromHex, toHex, xorChecksum } from '@acr3901/codec';
import { describeWith, lacking, outsideData, readJson } from '@acr3901-internal/testing/needs';
import { byte, bytes } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explainAtr, parseAtr } from '../src/index.js';

const sample = outsideData('atr-sample.json');

describeWith('the ATRs of real cards', lacking(sample), () => {
  test('all agree with two other parsers', () => {
    const { records, count } = readJson(sample);
    expect(records).toHaveLength(count);
    for (const record of records) {
      const reserved = [record.fi === 'RFU', record.di === 'RFU', record.ifsc === 255];
      const { problems, historicalBytes, ...atr } = parseAtr(record.atr);
      expect({ ...atr, specificProtocol: atr.specificProtocol ?? null }, record.atr).toMatchObject({
        convention: record.convention,
        protocols: record.protocols.filter((protocol) => protocol !== 15),
        fi: reserved[0] ? 372 : (record.fi ?? 372),
        di: reserved[1] ? 1 : (record.di ?? 1),
        guardTime: record.n ?? 0,
        specificProtocol: record.specificProtocol,
        wi: record.wi ?? 10,
        ifsc: reserved[2] ? 32 : (record.ifsc ?? 32),
        bwi: record.bwi ?? 4,
        cwi: record.cwi ?? 13,
        crc: record.edc === 'CRC',
      });
      expect(toHex(historicalBytes), record.atr).toBe(record.historical);
      expect(problems.map(({ code }) => code).sort(), record.atr).toEqual(
        [
          ...(record.length === 'ok' ? [] : [record.length.toUpperCase()]),
          ...(record.tck === 'wrong' ? ['BAD_TCK'] : []),
          ...reserved.filter(Boolean).map(() => 'RESERVED_VALUE'),
        ].sort(),
      );
      if (record.length !== 'ok')
        expect(problems[0].message).toContain(`announces ${record.expectedLength}`);
    }
  });
});

test('a built T=1 ATR parses back to its fields', () => {
  const fields = fc.record({
    guardTime: byte,
    ifsc: fc.integer({ min: 1, max: 254 }),
    bwi: fc.nat(9),
    cwi: fc.nat(15),
    crc: fc.boolean(),
    historicalBytes: bytes(0, 15),
  });
  fc.assert(
    fc.property(fields, (wanted) => {
      const { guardTime, ifsc, bwi, cwi, crc, historicalBytes } = wanted;
      const interfaceBytes = [guardTime, 0x81, 0x71, ifsc, (bwi << 4) | cwi, Number(crc)];
      const body = concatBytes([0xc0 | historicalBytes.length], interfaceBytes, historicalBytes);
      expect(parseAtr(concatBytes([0x3b], body, [xorChecksum(body)]))).toMatchObject({
        ...wanted,
        problems: [],
      });
    }),
  );
});

test('the bytes after T=15 are not taken for those of T=1', () => {
  expect(parseAtr('3B 80 80 3F C7 A0 58')).toMatchObject({
    protocols: [0],
    ifsc: 32,
    bwi: 4,
    problems: [],
  });
});

test('any bytes parse, and their explanation covers each byte once', () => {
  fc.assert(
    fc.property(bytes(0, 40), (atr) => {
      expect(parseAtr(atr).fi).toBeGreaterThan(0);
      const fields = explainAtr(atr);
      expect(concatBytes(...fields.map((field) => field.bytes))).toEqual(atr);
      expect(fields.map(({ meaning }) => meaning).join()).toMatch(/^[ -~]*$/);
    }),
    { numRuns: 2000 },
  );
});

test('the explanation names each byte', () => {
  const fields = explainAtr(fromHex('3B F8 13 00 00 81 31 FE 45 4A 43 4F 50 76 32 34 31 B6'));
  expect(fields.map(({ name }) => name).join(' ')).toBe(
    'TS T0 TA1 TB1 TC1 TD1 TD2 TA3 TB3 Historical TCK',
  );
  expect(fields.at(-2).meaning).toContain('JCOPv241');
  expect(fields.at(-1).meaning).toContain('should be B7');
});

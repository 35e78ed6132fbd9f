import { concatBytes, equalBytes, fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { pattern, watchedCard } from '@acr3901-internal/testing/cards';
import { runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseApdu, readBinary } from '../src/index.js';

const CONTENT = pattern(33_000);
const status = (hex: string) => () => fromHex(hex);
const withData = (hex: string) => (rest) => concatBytes(rest, fromHex(hex));

/** Answers to a read of more than there is, given what there is. */
const OVERRUNS = {
  'data and 9000': withData('9000'),
  'data and 6282': withData('6282'),
  '6Cxx': (rest) => Uint8Array.of(0x6c, rest.length),
  '67xx': (rest) => Uint8Array.of(0x67, rest.length),
  ...Object.fromEntries(
    ['6B00', '6A86', '6282', '6700', '6C00', '9402', '9000'].map((sw) => [sw, status(sw)]),
  ),
};
/** Answers to a read that starts at the end. */
const ENDS = ['6B00', '6A86', '6282', '6700', '6C00', '9402', '9000'];
/** Answers to a read that is too long for the card's buffer. */
const OVERLOADS = ['data and 9000', '6Cxx', '67xx', '6700', '6B00'];

function cardWith(size: number, habits) {
  const { overrun, end = '6B00', buffer = 256, overload, block = 1, failAt, failure } = habits;
  const card = {
    count: 0,
    async exchange(command) {
      if (++card.count === failAt) return fromHex(failure);
      const { p1, p2, le } = parseApdu(command);
      const at = 256 * p1 + p2;
      if (le % block) return fromHex('6700');
      if (at >= size) return fromHex(end);
      const rest = CONTENT.subarray(at, Math.min(size, at + buffer));
      if (le <= rest.length) return concatBytes(rest.subarray(0, le), [0x90, 0]);
      return OVERRUNS[size - at > buffer ? overload : overrun](rest);
    },
  };
  return card;
}

const isFile = (data, start, end) => equalBytes(data, CONTENT.subarray(start, end));

test.each(Object.keys(OVERRUNS))('reads files of every length that end in %s', async (overrun) => {
  for (let size = 1; size <= 520; size++) {
    const end = ENDS[size % ENDS.length];
    const card = cardWith(size, { overrun, end });
    expect(isFile(await readBinary(card), 0, size), `${size} bytes`).toBe(true);
    // 6C00 has each refused command repeated.
    const forTheRest = [overrun, end].includes('6C00') ? 22 : 11;
    expect(card.count).toBeLessThanOrEqual(Math.floor(size / 256) + forTheRest);
  }
});

test.each([
  [300, 'data and 6282', 2],
  [300, 'data and 9000', 3],
  [512, '6B00', 4],
  [300, '6B00', 11],
  [100, '67xx', 3],
])('%i bytes that end in %s take %i APDUs', async (size, overrun, count) => {
  const card = cardWith(size, { overrun });
  await readBinary(card);
  expect(card.count).toBe(count);
});

const habits = {
  overrun: fc.constantFrom(...Object.keys(OVERRUNS)),
  end: fc.constantFrom(...ENDS),
  buffer: fc.oneof(fc.constant(256), fc.integer({ min: 16, max: 255 })),
  overload: fc.constantFrom(...OVERLOADS),
};
const range = fc.record(
  { offset: fc.nat(300), length: fc.nat(1200), chunkSize: fc.integer({ min: 8, max: 256 }) },
  { requiredKeys: [] },
);
const endOf = (size, { offset = 0, length = size }) => Math.min(size, offset + length);

test('reads any range whole from a card with any habits', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(900), fc.record(habits), range, async (rest, how, options) => {
      const size = (options.offset ?? 0) + 1 + rest;
      const data = await readBinary(cardWith(size, how), options);
      expect(isFile(data, options.offset, endOf(size, options))).toBe(true);
    }),
    runs(1000),
  ));

test('gives the whole file or an error, even from a card that fails or reads only blocks', async () => {
  const moods = fc.record({
    ...habits,
    block: fc.constantFrom(1, 1, 4),
    failAt: fc.nat(12),
    failure: fc.constantFrom('6982', '6F00', '6581', 'AA6281', '6A82', '9804'),
  });
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(fc.nat(900), moods, range, async (size, how, options) => {
      const result = await readBinary(cardWith(size, how), options).catch((error) => error);
      seen.add(result instanceof Error);
      if (result instanceof Error) expect(result.code).toBe('CARD_STATUS');
      else expect(isFile(result, options.offset, endOf(size, options))).toBe(true);
    }),
    runs(1000),
  );
  expect(seen.size).toBe(2);
});

test.each(Object.keys(OVERRUNS))(
  'tells 32 KiB from a longer file, ending in %s',
  async (overrun) => {
    for (const chunkSize of [250, 256]) {
      const read = (size) => readBinary(cardWith(size, { overrun }), { offset: 32_256, chunkSize });
      expect(await read(32_768)).toHaveLength(512);
      const longer = await read(32_769).catch((error) => error);
      expect(longer.length ?? longer.code).toBeOneOf([513, 'UNSUPPORTED']);
    }
  },
);

test("keeps to what a card's buffer holds once it knows", async () => {
  const card = cardWith(12_800, { overrun: '6B00', buffer: 128, overload: '6700' });
  await readBinary(card, { length: 12_800 });
  expect(card.count).toBeLessThan(115);
});

test("asks for the channel's read size, unless told another", async () => {
  const card = { ...watchedCard(), readSize: 250 };
  await readBinary(card, { sfi: 1, length: 300 });
  await readBinary(card, { length: 256, chunkSize: 256 });
  expect(card.seen).toEqual(['00B08100FA', '00B000FA32', '00B0000000']);
});

test.each([
  [32_744, 256],
  [100, 32_768],
])('the read size does not put %i + %i bytes out of reach', async (offset, length) => {
  const card = { ...cardWith(33_000, { overrun: '6B00' }), readSize: 250 };
  expect(isFile(await readBinary(card, { offset, length }), offset, offset + length)).toBe(true);
});

test('exact refuses a file that is too short, and an offset outside is an error', async () => {
  const card = isoCard({ files: [{ id: 1, data: 'AABB' }] });
  const read = (options) => readBinary(card, { sfi: 1, ...options });
  expect(toHex(await read({ length: 2, exact: true }))).toBe('AABB');
  await expect(read({ length: 3, exact: true })).rejects.toMatchObject({ code: 'PROTOCOL' });
  await expect(read({ exact: true })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  await expect(read({ offset: 256 })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  await expect(read({ offset: 2 })).rejects.toMatchObject({ sw: 0x6b00, command: 'READ BINARY' });
});

import { toHex } from '@acr3901/codec';
import { MEMORY_CARD_MODELS, openMemoryCard } from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bench, cells, consent, failure, forced, memoryChip, wire } from './support.js';

const counting = (length: number) => Uint8Array.from({ length }, (_, i) => i);

describe.each(MEMORY_CARD_MODELS)('%s', (model) => {
  test('a range outside the chip is refused before anything is sent', async () => {
    const { card, channel } = await bench(model);
    for (const call of [
      card.read(card.size - 1, 2),
      card.read(card.size, 1),
      card.read(-1, 1),
      card.read(0.5, 1),
      card.read(0, Number.NaN),
      card.write(card.size - 1, '0000', consent),
      card.write(-1, '00', consent),
      card.write(0, 5 as never, consent),
    ]) {
      expect((await failure(call)).code).toBe('INVALID_ARGUMENT');
    }
    expect(await card.read(0, 0)).toHaveLength(0);
    expect(channel.sent).toEqual([]);
  });

  test('reading n bytes takes ceil(n / 128) APDUs, plus one per line crossed', async () => {
    const { card, channel } = await bench(model);
    const line = { AT88SC153: 64, AT88SC1608: 256 }[model] ?? 0x10000;
    const point = fc.nat(card.size - 1);
    const property = fc.asyncProperty(point, point, async (a, b) => {
      const [first, last] = a < b ? [a, b] : [b, a];
      const length = last - first + 1;
      channel.sent.length = 0;
      expect(await card.read(first, length, { force: true })).toHaveLength(length);
      const crossed = Math.floor(last / line) - Math.floor(first / line);
      expect(channel.sent.length).toBeLessThanOrEqual(Math.ceil(length / 128) + crossed);
    });
    await fc.assert(property, { numRuns: 15, examples: [[0, card.size - 1]] });
  });

  test('a plain write leaves every cell but data alone', async () => {
    const { card, channel } = await bench(model);
    for (const { kind, address } of card.map.regions.filter(({ kind }) => kind !== 'data')) {
      const error = await failure(card.write(address, '00', card.map.type === 7 ? {} : consent));
      expect(error.code).toBe('CONSENT_REQUIRED');
      const named = /(\w+)\(\)/.exec(error.message)?.[1];
      if (kind !== 'reserved') expect(card).toHaveProperty(named);
    }
    expect(channel.sent).toEqual([]);
  });
});

test('a write that runs into the counter is refused whole', async () => {
  const { card, channel } = await bench('SLE4428');
  expect(await failure(card.write(0x3fb, '00 00 00'))).toMatchObject({ address: 0x3fd });
  expect(channel.sent).toEqual([]);
});

test('the header takes its own call and consent', async () => {
  const { card, chip } = await bench('SLE4432');
  expect((await failure(card.writeHeader(8, 'AB'))).code).toBe('CONSENT_REQUIRED');
  expect((await failure(card.writeHeader(8, 'AB', { consent: 1 as never }))).code).toBe(
    'CONSENT_REQUIRED',
  );
  await card.writeHeader(8, 'AB', consent);
  expect(cells(chip, 8, 1)).toBe('AB');
});

describe('pages', () => {
  test('writes stay inside a page and change INS at the 64 KiB line', async () => {
    const { card, chip, channel } = await bench('AT24C1024', undefined, forced);
    await card.write(0xff7f, counting(131));
    expect(channel.starting('FF D').map((apdu) => apdu.slice(0, 14))).toEqual([
      'FF D0 FF 7F 01',
      'FF D0 FF 80 80',
      'FF D1 00 00 02',
    ]);
    expect(chip.memory.slice(0xff7f, 0xff7f + 131)).toEqual(counting(131));
  });

  test.each([8, 16, 32, 64])(
    'on a chip with pages of %i, a write changes only its own bytes',
    async (pageSize) => {
      const write = [
        fc.nat(300),
        fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' }),
      ] as const;
      const property = fc.asyncProperty(...write, async (address, data) => {
        const chip = memoryChip('AT24C512', { pageSize, data: counting(512) });
        const expected = chip.memory.slice(0, 1024);
        expected.set(data, address);
        const { card } = await bench('AT24C512', chip);
        await card.write(address, data);
        expect(cells(chip, 0, 1024)).toBe(toHex(expected, ' '));
        expect(card.pageSize).toBeGreaterThanOrEqual(pageSize);
      });
      // The FF would miss a cell that holds FF already, and land on the start of the page.
      await fc.assert(property, { numRuns: 50, examples: [[0xfe, Uint8Array.of(1, 0xff, 2)]] });
    },
  );

  test('a smaller page is found once, and a chip that takes no write is an error', async () => {
    const { card, channel } = await bench(
      'AT24C512',
      memoryChip('AT24C512', { pageSize: 32 }),
      forced,
    );
    await card.write(0, counting(256));
    expect([card.pageSize, channel.starting('FF D0').length]).toEqual([32, 2 + 8]);
    channel.intercept = (apdu) => (apdu.startsWith('FF D0') ? '90 00' : undefined);
    expect(await failure(card.write(256, counting(64)))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: 256,
      written: 0,
    });
  });
});

describe('a write that stops', () => {
  test('at a protected byte gives its address', async () => {
    const { card } = await bench('SLE4418');
    await card.protect(0x70, 'FF', consent);
    expect(await failure(card.write(0x40, counting(100)))).toMatchObject({
      code: 'VERIFY_FAILED',
      address: 0x70,
      written: 0x30,
    });
  });

  test('with the link keeps the error and adds how far it got', async () => {
    const { card, channel } = await bench('AT24C02', undefined, forced);
    const cause = new Error('radio');
    const lost = new Acr3901Error('DISCONNECTED', 'Gone.', { outcomeUnknown: true, cause });
    channel.intercept = (apdu) =>
      apdu.startsWith('FF D0 00 10') ? Promise.reject(lost) : undefined;
    expect(await failure(card.write(4, counting(40)))).toMatchObject({
      code: 'DISCONNECTED',
      outcomeUnknown: true,
      cause,
      address: 0x10,
      written: 12,
    });
    expect(lost.written).toBeUndefined();
    expect(channel.starting('FF D0 00 10')).toHaveLength(1);

    channel.sent.length = 0;
    await card.read(0, 1);
    expect(channel.sent).toEqual(['FF A4 00 00 01 01', 'FF 01 00 00 01 03', 'FF B0 00 00 01']);
  });

  test('on abort has reported what it wrote, and writes no more', async () => {
    const { card, chip } = await bench('AT24C02', undefined, forced);
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => seen.push(progress) === 2 && controller.abort();
    const error = await failure(
      card.write(0, counting(40), { signal: controller.signal, onProgress }),
    );
    expect(error).toMatchObject({ code: 'ABORTED', address: 16, written: 16 });
    expect(seen).toEqual([8, 16].map((done) => ({ phase: 'write', done, total: 40 })));
    await card.read(0, 1);
    expect(cells(chip, 15, 2)).toBe('0F FF');
  });
});

test.each([
  ['6A 81', { code: 'CARD_STATUS', sw: 0x6a81 }],
  ['61 04', { code: 'CARD_STATUS', sw: 0x6104 }],
  ['01 90 00', { code: 'PROTOCOL' }],
  ['01 02 03 04 05 90 00', { code: 'PROTOCOL' }],
  ['90', { code: 'PROTOCOL' }],
])('the answer %s to a read of 4 bytes is an error', async (answer, expected) => {
  const { card, channel } = await bench('SLE4442');
  channel.intercept = () => answer;
  expect(await failure(card.read(0, 4))).toMatchObject(expected);
  expect(channel.sent).toHaveLength(1);
});

describe('transactions', () => {
  test('two drivers on one channel never interleave, and the data is copied', async () => {
    const { card, chip, channel } = await bench('SLE4432');
    const other = await openMemoryCard(channel, 'SLE4432');
    const data = counting(64);
    const calls = [
      card.write(0x40, data),
      other.write(0x40, new Uint8Array(64)),
      card.write(0x80, data),
    ];
    data.fill(9);
    await Promise.all(calls);
    const addresses = channel.starting('FF D0').map((apdu) => apdu.slice(9, 11));
    expect(addresses).toEqual(['40', '60', '40', '60', '80', 'A0']);
    expect(chip.memory.slice(0x80, 0xc0)).toEqual(counting(64));
  });

  test('an abort rejects at once, while the next call waits for the reply', async () => {
    const { card, channel } = await bench('AT24C02', undefined, forced);
    const controller = new AbortController();
    let answer: (value: undefined) => void;
    channel.intercept = () => {
      channel.intercept = () => undefined;
      controller.abort();
      return new Promise((resolve) => {
        answer = resolve;
      });
    };
    const write = card.write(0, '01', { signal: controller.signal });
    const queued = card.read(0, 1);
    expect(await failure(write)).toMatchObject({
      code: 'ABORTED',
      outcomeUnknown: true,
      written: 0,
    });
    expect(channel.sent).toHaveLength(1);
    answer(undefined);
    expect([...(await queued)]).toEqual([1]);
  });

  test('inside a transaction only its own channel is used, with the time-out', async () => {
    const inner = wire(memoryChip('AT24C02'));
    const timeouts = [];
    const outer = {
      exchange: () => expect.unreachable(),
      transaction: (work) =>
        work({
          exchange(command, options) {
            timeouts.push(options.timeout);
            return inner.exchange(command);
          },
        }),
    };
    const card = await openMemoryCard(outer, 'AT24C02', { timeout: 5, ...forced });
    await card.write(0, '01', { timeout: 7 });
    expect(timeouts).toEqual([5, 5, 7, 7]);
  });
});

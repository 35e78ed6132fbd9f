import { createHash } from 'node:crypto';
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { MEMORY_CARD_MODELS, MemoryEditor, memoryMap, openMemoryCard } from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bench,
  cells,
  consent,
  failure,
  forced,
  memoryChip,
  patchedChip,
  wire,
} from './support.js';

function noise(length: number, seed: number) {
  let state = seed | 1;
  return new Uint8Array(length).map(() => {
    state = Math.imul(state, 1664525) + 1013904223;
    return state >>> 24;
  });
}

/** What the data cells hold, by address. */
const CONTENTS = {
  blank: () => () => 0xff,
  zeros: () => () => 0,
  noise: (size, seed) => {
    const bytes = noise(size, seed);
    return (at) => bytes[at];
  },
  'a few bytes': (size, seed) => (at) => ((at - (seed % size)) >>> 0 < 5 ? at & 0x7f : 0xff),
  'two blocks of equal bytes': () => (at) => (at < 128 ? 0x11 : 0xff),
};

function filled(model, content, seed, mute) {
  const chip = memoryChip(model, { mute });
  const byteAt = CONTENTS[content](chip.memory.length, seed);
  const { regions, applicationZones = [] } = memoryMap(model);
  for (const { kind, address, length } of regions) {
    for (let at = address; kind === 'data' && at < address + length; at++)
      chip.memory[at] = byteAt(at);
  }
  for (const zone of applicationZones) chip.memory[zone.cells.address] |= 0b11;
  return chip;
}

/** Each gives what the memory must then be. `before` is the real chip's. */
const STEPS = {
  async dump(card, before) {
    const { data, blanked } = await card.dump();
    const isCode = (at) =>
      blanked.some(({ address, length }) => at >= address && at < address + length);
    // Where it all repeats, or all is alike, a dump of either size says the same.
    const wrong = data.findIndex((byte, at) => byte !== before[at % before.length] && !isCode(at));
    if (card.map.family === 'i2c') expect(wrong).toBe(-1);
    return before;
  },
  async read(card, before, { address }) {
    await card.read(address, 1);
    return before;
  },
  async write(card, before, { address, length }) {
    const data = Uint8Array.from({ length }, (_, i) => (before[address + i] ?? 0xff) & 0x7b);
    await card.write(address, data, { consent: card.map.family === 'prepaid' });
    return concatBytes(before.subarray(0, address), data, before.subarray(address + length));
  },
  async restore(card, before, { address }) {
    const image = Uint8Array.from({ length: card.size }, (_, at) => before[at % before.length]);
    image[address] &= 0x7b;
    await card.restore(image);
    const isLost =
      card.map.family === 'i2c' &&
      card.size > before.length &&
      image[address] !== before[address % before.length];
    expect(isLost).toBe(false);
    return before.map((byte, at) => (at === address ? image[at] : byte));
  },
};

/** Runs one step on a real chip that is opened as `named`. Gives the refusal, if there was one. */
async function attempt(real, named, step, { content, seed: drawn, mute }) {
  // Every property draws the same seeds, so each pair and content makes its own of them.
  const digest = createHash('sha256').update(`${drawn} ${real} ${named} ${content}`).digest();
  const [seed, place] = [digest.readUInt32BE(0) >>> 1, digest.readUInt32BE(4) >>> 1];
  const chip = filled(real, content, seed, mute);
  const before = chip.memory.slice();
  const rest = () => JSON.stringify({ ...chip.save(), memory: 0 });
  const restBefore = before.length > 2048 ? undefined : rest();
  const map = memoryMap(named);
  const open = map.regions.filter(
    ({ kind }) => kind === (map.family === 'prepaid' ? 'counter' : 'data'),
  );
  const region = open[place % open.length];
  const address = region.address + ((place >> 4) % region.length);
  const length = Math.min(20, region.address + region.length - address);

  let [expected, refusal] = [before, undefined];
  try {
    const card = await openMemoryCard(
      { atr: chip.atr, exchange: async (apdu) => chip.exchange(apdu) },
      named,
    );
    if ('changeCode' in card) await card.presentCode('FF'.repeat(map.codeLength));
    expected = await STEPS[step](card, before, { address, length });
  } catch (error) {
    if (!(error instanceof Acr3901Error)) throw error;
    refusal = error;
  }
  const title = `${step} of an ${real} named ${named}`;
  expect(Buffer.compare(chip.memory, expected), title).toBe(0);
  if (restBefore) expect(rest(), title).toBe(restBefore);
  const data = memoryMap(real).regions.filter(({ kind }) => kind === 'data');
  for (let at = address; real.startsWith('AT88SC10') && at < address + length; at++) {
    const isData = data.some((each) => at >= each.address && at < each.address + each.length);
    if (!isData) expect(chip.memory[at], title).toBe(before[at]);
  }
  return refusal;
}

const cases = fc.record({ seed: fc.nat(), mute: fc.boolean() });

describe.each(MEMORY_CARD_MODELS)('a real %s', (real) => {
  test('comes to no harm under any other name', async () => {
    for (const named of MEMORY_CARD_MODELS.filter((model) => model !== real)) {
      // A chip of another family answers nothing, so its contents do not matter.
      const related = memoryMap(named).family === memoryMap(real).family;
      for (const content of related ? Object.keys(CONTENTS) : ['blank']) {
        const property = fc.asyncProperty(cases, async (drawn) => {
          for (const step of Object.keys(STEPS))
            await attempt(real, named, step, { ...drawn, content });
        });
        await fc.assert(property, {
          numRuns: related && real.startsWith('AT88SC10') ? 20 : 1,
          endOnFailure: true,
        });
      }
    }
  }, 120_000);

  test('is not refused under its own', async () => {
    for (const content of Object.keys(CONTENTS)) {
      const property = fc.asyncProperty(cases, async (drawn) => {
        for (const step of Object.keys(STEPS)) {
          if (step === 'restore' && memoryMap(real).family === 'prepaid') continue;
          const refusal = await attempt(real, real, step, { ...drawn, content });
          // These three ask where their maps disagree.
          if (real.startsWith('AT88SC10') && refusal?.option === 'consent') continue;
          expect(refusal).toBeUndefined();
        }
      });
      await fc.assert(property, { numRuns: 2, endOnFailure: true });
    }
  }, 120_000);
});

const WRONG_MODEL = { code: 'INVALID_ARGUMENT', reason: 'wrong-model', option: 'force' };

describe('I2C', () => {
  test.each(Object.keys(CONTENTS))(
    'an AT24C16 with %s is not opened as an AT24C32',
    async (content) => {
      const channel = wire(filled('AT24C16', content, 1, false));
      expect(await failure(openMemoryCard(channel, 'AT24C32'))).toMatchObject(WRONG_MODEL);
      await openMemoryCard(channel, 'AT24C32', forced);
    },
  );

  test.each([
    ['goes on from where it stopped', (_address, pointer) => pointer],
    ['takes it for the high byte', (address) => address << 8],
  ])('a large chip that, given one address byte, %s is not refused', async (_, startOf) => {
    for (const content of Object.keys(CONTENTS)) {
      const chip = filled('AT24C512', content, 1, false);
      const channel = wire(chip);
      let [type, pointer] = [0, 0];
      channel.intercept = (apdu) => {
        const [, ins, , address, length, data] = fromHex(apdu);
        if (ins === 0xa4) type = data;
        if (type !== 1 || ins !== 0xb0) return undefined;
        pointer = startOf(address, pointer) + length;
        return `${cells(chip, pointer - length, length)} 90 00`;
      };
      await openMemoryCard(channel, 'AT24C512');
    }
  });

  test('a chip that is named too large is neither read, dumped, edited nor restored', async () => {
    const { card } = await bench('AT24C64', filled('AT24C32', 'noise', 1, false));
    const image = noise(8192, 3);
    for (const call of [
      card.read(0x1000, 4),
      card.dump(),
      new MemoryEditor().read(card),
      card.restore(image),
    ]) {
      expect(await failure(call)).toMatchObject(WRONG_MODEL);
    }
    expect((await card.dump(forced)).data).toHaveLength(8192);
  });

  test('a restore that differs from a blank chip in its first half only is refused too', async () => {
    const { card, chip } = await bench('AT24C64', memoryChip('AT24C32'));
    expect(
      await failure(card.restore(new Uint8Array(8192).fill(0xff).fill(0, 0, 9))),
    ).toMatchObject(WRONG_MODEL);
    expect(cells(chip, 0, 2)).toBe('FF FF');
  });

  test.each(['noise', 'a few bytes'])(
    'a chip with %s that is named too small is not dumped in part',
    async (content) => {
      const { card } = await bench('AT24C32', filled('AT24C64', content, 1000, false));
      expect(await failure(card.dump())).toMatchObject(WRONG_MODEL);
    },
  );

  test.each([
    ['AT24C01', 'AT24C16', 0x345],
    ['AT24C02', 'AT24C04', 0x1ff],
    ['AT24C32', 'AT24C512', 0x9000],
    ['AT24C256', 'AT24C1024', 0x10010],
  ])('a blank %s is not the dump of an %s with a byte at %i', async (named, real, address) => {
    const chip = memoryChip(real);
    chip.memory[address] = 1;
    expect(await failure((await bench(named, chip)).card.dump())).toMatchObject(WRONG_MODEL);
  });

  test('a read that starts in blank cells gives no mirrored data', async () => {
    const { card, chip } = await bench('AT24C64', memoryChip('AT24C32'));
    chip.memory.set([1, 2, 3], 0x200);
    expect(toHex(await card.read(0x1000, 2))).toBe('FFFF');
    for (const call of [card.read(0x1000, 0x300), card.read(0x1200, 1)])
      expect(await failure(call)).toMatchObject(WRONG_MODEL);
  });

  test('a chip with a copy of its data in its second half is read, if any byte differs', async () => {
    const data = concatBytes(noise(4096, 1), noise(4096, 1));
    data[8000] ^= 1;
    const { card } = await bench('AT24C64', memoryChip('AT24C64', { data }));
    expect(await card.read(0x1000, 4)).toEqual(data.subarray(0x1000, 0x1004));
  });

  test('a chip that does not answer past its end is told from a larger one, and is dumped', async () => {
    const open = async (model) => {
      const { card, channel } = await bench(model, filled('AT24C02', 'noise', 1, false));
      channel.intercept = (apdu) => (/^FF [BD]0 0[1-7]/.test(apdu) ? '63 00' : undefined);
      return card;
    };
    expect(await failure((await open('AT24C04')).write(0, '00'))).toMatchObject(WRONG_MODEL);
    expect((await (await open('AT24C02')).dump()).data).toHaveLength(256);
  });

  test('a chip whose halves are alike is written, which proves its size', async () => {
    const { card } = await bench(
      'AT24C04',
      memoryChip('AT24C04', { data: new Uint8Array(512).map((_, i) => i) }),
    );
    await card.write(5, '05');
    expect((await card.dump()).data).toHaveLength(512);
  });

  test('a check that is cut short says which byte it may have left changed', async () => {
    const channel = wire(memoryChip('AT24C02'));
    channel.intercept = (apdu) =>
      apdu.startsWith('FF D0') ? Promise.reject(new Error('gone')) : undefined;
    expect((await failure(openMemoryCard(channel, 'AT24C32'))).message).toContain(
      'byte 0 may hold 0xAA in place of 0xFF',
    );
  });
});

test('an SLE4418 that ends in zeros is not sent a code', async () => {
  const { card, chip, channel } = await bench(
    'SLE4428',
    patchedChip('SLE4418', { memory: { 1021: '7F 00 00' } }),
  );
  const before = toHex(chip.memory);
  expect(await failure(card.presentCode('0000'))).toMatchObject(WRONG_MODEL);
  expect([toHex(chip.memory), channel.starting('FF 20')]).toEqual([before, []]);
});

test('an SLE4428 that is named SLE4418 gets no write to its counter', async () => {
  const { card, channel } = await bench('SLE4418', memoryChip('SLE4428'));
  expect(await failure(card.write(0x3fd, '00'))).toMatchObject(WRONG_MODEL);
  expect(channel.starting('FF D0 03 FD')).toEqual([]);
});

test('a cell about which the AT88SC10x maps disagree needs consent, unless the ATR tells', async () => {
  const { card } = await bench('AT88SC101');
  await card.presentCode('FFFF');
  await card.write(0x20, '00');
  expect((await failure(card.write(0x56, '00'))).problem).toMatch(/AT88SC102.*erase key 1/);
  expect((await failure(card.eraseWord(0xaa))).problem).toMatch(/AT88SC102.*erase counter/);
  await card.write(0x56, '00', consent);
  await (await bench('AT88SC102')).card.write(0xb0, '00');
});

test.each([
  ['SLE4442', 'AT24C02'],
  ['AT24C02', 'SLE4442'],
  ['SLE4418', 'AT24C08'],
  ['AT24C08', 'SLE4428'],
])('an %s is not restored from the dump of an %s, unless forced', async (model, other) => {
  const { card, channel } = await bench(model);
  const image = memoryChip(other).memory;
  for (const call of [card.planRestore(image), card.restore(image)]) {
    expect(await failure(call)).toMatchObject({ reason: 'wrong-header', option: 'force' });
  }
  expect(channel.starting('FF D0')).toEqual([]);
  await card.restore(image, forced);
});

describe('a range in a closed zone', () => {
  test('is refused until the code is presented, or forced', async () => {
    const { card } = await bench(
      'AT88SC102',
      patchedChip('AT88SC102', { memory: { 22: 'FD 12 34' } }),
    );
    expect(await failure(card.read(20, 5))).toMatchObject({
      code: 'CONSENT_REQUIRED',
      reason: 'needs-code',
      option: 'force',
    });
    expect(toHex(await card.read(23, 2, forced))).toBe('FFFF');
    await card.presentCode('FFFF');
    expect(toHex(await card.read(23, 3))).toBe('1234FF');
  });

  test('is refused until the password is presented', async () => {
    const { card } = await bench(
      'AT88SC1608',
      patchedChip('AT88SC1608', { configuration: { 17: 'A3' } }),
    );
    await card.read(0, 256);
    expect(await failure(card.read(255, 2))).toMatchObject({
      reason: 'needs-password',
      address: 256,
    });
    await card.presentPassword({ kind: 'read', set: 0, value: 'FFFFFF' });
    expect(toHex(await card.read(255, 2))).toBe('FFFF');
  });
});

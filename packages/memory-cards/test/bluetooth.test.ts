import { toHex } from '@acr3901/codec';
import {
  MEMORY_CARD_MODELS,
  type MemoryCardModel,
  memoryMap,
  openMemoryCard,
} from '@acr3901/memory-cards';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { consent, failure, memoryChip } from './support.js';

/** A driver at the far end of the encrypted link. `seen` is what reached the chip. */
async function overBluetooth<Model extends MemoryCardModel>(
  model: Model,
  chip = memoryChip(model),
) {
  const seen: string[] = [];
  const exchange = (command: Uint8Array) => {
    seen.push(toHex(command, ' '));
    return chip.exchange(command);
  };
  const simulator = new SimulatedReader({ card: { ...chip, exchange } });
  const reader = await openBluetooth(simulator);
  onTestFinished(() => reader.close());
  const open = async () => openMemoryCard(await reader.connect({ memoryCard: true }), model);
  const card = await open();
  seen.length = 0;
  return { card, chip, seen, simulator, open };
}

/** Applies a write to a plain array, or gives the code with which it must be refused. */
function predict({ type, regions }, oracle: Uint8Array, address: number, data: Uint8Array) {
  if (address + data.length > oracle.length) return 'INVALID_ARGUMENT';
  const touched = regions.filter(
    (region) => region.address < address + data.length && address < region.address + region.length,
  );
  if (touched.some(({ kind }) => kind !== (type === 7 ? 'counter' : 'data')))
    return 'CONSENT_REQUIRED';
  if (type >= 7 && data.some((byte, i) => byte & ~oracle[address + i])) return 'INVALID_ARGUMENT';
  // Bit 0 of its first byte closes the application area of an SLE4404, but not the scratch pad.
  const closedFrom = type === 8 && !(oracle[0x0e] & 1) ? Math.max(0, 0x0e - address) : data.length;
  oracle.set(data.subarray(0, closedFrom), address);
  if (data.some((byte, i) => byte !== oracle[address + i])) return 'VERIFY_FAILED';
  return 'done';
}

test.each(MEMORY_CARD_MODELS)(
  'random reads and writes on an %s match a plain array',
  async (model) => {
    const map = memoryMap(model);
    const { size, type, regions } = map;
    // Half of the steps start just before a region, zone or 64 KiB line.
    const edges = [...regions.map(({ address }) => address), size / 2, size].map(Math.floor);
    const address = fc.oneof(
      fc.nat(size - 1),
      fc
        .tuple(fc.constantFrom(...edges), fc.nat(12))
        .map(([edge, back]) => Math.min(size - 1, Math.max(0, edge - back))),
    );
    const step = fc.record({
      address,
      data: fc.uint8Array({
        minLength: 1,
        maxLength: type >= 7 ? (type === 7 ? 2 : 8) : 150,
        size: 'max',
      }),
      clearOnly: fc.boolean(),
      readFrom: address,
      length: fc.nat(300),
    });
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 12, maxLength: 12 }),
      async (steps) => {
        const { card, chip } = await overBluetooth(model);
        if ('changeCode' in card) await card.presentCode('FF'.repeat(map.codeLength));
        const oracle = chip.memory.slice();
        for (const { address, data: random, clearOnly, readFrom, length } of steps) {
          const data =
            clearOnly && type >= 7 ? random.map((byte, i) => byte & oracle[address + i]) : random;
          const outcome = await card.write(address, data, consent).then(
            () => 'done',
            ({ code }) => code,
          );
          expect(outcome).toBe(predict(map, oracle, address, data));
          outcomes.add(outcome);
          for (const from of [address, readFrom]) {
            const expected = oracle.subarray(from, from + length);
            expect(toHex(await card.read(from, expected.length))).toBe(toHex(expected));
          }
        }
        expect(Buffer.compare(chip.memory, oracle)).toBe(0);
      },
    );
    await fc.assert(property, { numRuns: 15 });
    expect(outcomes).toContain('done');
  },
);

test('a card that is mute at power-on is selected and used', async () => {
  const { card, chip } = await overBluetooth('AT24C64', memoryChip('AT24C64', { mute: true }));
  await card.write(0x1000, 'CA FE');
  expect(toHex(chip.memory.subarray(0x1000, 0x1002))).toBe('CAFE');
});

test('a card pulled in mid-write tells how far the write got', async () => {
  const { card, simulator } = await overBluetooth('AT24C02');
  await card.write(0x80, '00');
  simulator.inject({ type: 'remove-card', skip: 4 });
  expect(await failure(card.write(0, new Uint8Array(64)))).toMatchObject({
    code: 'CARD_REMOVED',
    outcomeUnknown: true,
    address: 16,
    written: 16,
  });
});

test('an abort in mid-write tells how far the write got, and the card stays unlocked', async () => {
  const { card } = await overBluetooth('SLE4442');
  await card.presentCode('FFFFFF');
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  const error = await failure(card.write(0x20, new Uint8Array(100), options));
  expect(error).toMatchObject({ code: 'ABORTED', address: 0x40, written: 32 });
  await card.write(0x40, '01');
});

const secureCode = (set: number) => ({ kind: 'write', set, value: 'FFFFFF' });
const writeFuses = (card) => card.writeFuses({ expected: 6, payload: '00' }, consent);

describe.each([
  ['SLE4428', 'FF 20', (card) => card.presentCode('FFFF')],
  ['SLE4442', 'FF 20', (card) => card.presentCode('FFFFFF')],
  ['SLE4442', 'FF D2', (card) => card.changeCode('FFFFFF', '123456')],
  ['SLE4406', 'FF 20', (card) => card.presentCode('FFFFFF', consent)],
  ['SLE4436', 'FF D0', (card) => card.writeByte(11, 0xfe, { carry: true, ...consent })],
  ['SLE4404', 'FF 20', (card) => card.presentCode('FFFF')],
  ['AT88SC102', 'FF 20', (card) => card.presentCode('FFFF')],
  ['AT88SC153', 'FF 20', (card) => card.presentPassword(secureCode(1))],
  ['AT88SC1608', 'FF 20', (card) => card.presentPassword(secureCode(7))],
  ['AT88SC153', 'FF D4', writeFuses, (card) => card.presentPassword(secureCode(1))],
  ['AT88SC1608', 'FF D1', writeFuses, (card) => card.presentPassword(secureCode(7))],
  ['AT88SC101', 'FF 05', (card) => card.blowFuse('manufacturer', 'FFFF', consent)],
  ['AT88SC102', 'FF 05', (card) => card.blowFuse('eraseCounter', 'FFFF', consent)],
  ['AT88SC1003', 'FF 05', (card) => card.blowFuse('issuer', 'FFFF', consent)],
] as const)('%s, command %s', (model, prefix, act, prepare = undefined) => {
  async function ready() {
    const rig = await overBluetooth(model);
    await prepare?.(rig.card);
    rig.seen.length = 0;
    return rig;
  }

  test('is never seen twice, at whichever step the link drops', async () => {
    const whole = await ready();
    await act(whole.card);
    expect(whole.seen.filter((apdu) => apdu.startsWith(prefix))).toHaveLength(1);
    for (const skip of whole.seen.keys()) {
      for (const type of ['drop-link-before', 'drop-link-after'] as const) {
        const { card, seen, simulator, open } = await ready();
        simulator.inject({ type, skip });
        const error = await failure(act(card));
        expect(error).toMatchObject({ code: 'DISCONNECTED', outcomeUnknown: true });
        // Reconnecting must not bring the lost command back either.
        await open();
        const reached = whole.seen.slice(0, type === 'drop-link-after' ? skip + 1 : skip);
        expect(seen.filter((apdu, i) => i < reached.length || !apdu.startsWith('FF B0'))).toEqual([
          ...reached,
          expect.stringMatching(/^FF A4/),
        ]);
      }
    }
  });
});

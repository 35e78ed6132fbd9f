import { concatBytes, encodeUtf8, fromHex, toHex } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import {
  formatMemory,
  MEMORY_CARD_MODELS,
  openMemoryCard,
  parseDump,
  suggestModels,
} from '@acr3901/memory-cards';
import { isoCard, memoryChip } from '@acr3901/simulator';
import {
  bytes,
  damage,
  damaged,
  outcome,
  refusal,
  runs,
} from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** What to do to each of a card's first answers. Most pass untouched, so that a call gets far. */
const mishaps = fc.array(
  fc.oneof(
    { weight: 6, arbitrary: fc.constant((answer) => answer) },
    damage,
    bytes(1, 8).map((noise) => (answer) => {
      const data = answer.subarray(0, -2).map((_, i) => noise[i % noise.length]);
      return concatBytes(data, answer.subarray(-2));
    }),
    fc
      .constantFrom('6100', '6105', '6C00', '6C05', '6282', '63C1', '6B00', '9000', '9007', '90FF')
      .map((sw) => (answer) => concatBytes(answer.subarray(0, -2), fromHex(sw))),
  ),
  { maxLength: 10, size: 'max' },
);

function unreliable(card, changes) {
  const sent: string[] = [];
  return {
    sent,
    async exchange(command) {
      const change = changes[sent.push(toHex(command)) - 1];
      return change ? change(card.exchange(command)) : card.exchange(command);
    },
  };
}

test('the ISO helpers return or refuse, and send a PIN once at most, on any answers', async () => {
  const call = fc.constantFrom(
    (card) => iso.transmit(card, '00 84 00 00 08'),
    (card) => iso.select(card, { file: 0x0102 }),
    (card) => iso.readRecords(card, { sfi: 2 }),
    (card) => iso.verifyPin(card, '7391', { reference: 0x80 }),
    async (card) => {
      expect((await iso.readBinary(card, { length: 700 })).length).toBeLessThanOrEqual(700);
    },
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(1), call, mishaps, async (protocol, run, changes) => {
      const card = isoCard({ protocol, pin: '7391' });
      card.exchange(fromHex('00 A4 00 0C 02 01 01'));
      const channel = unreliable(card, changes);
      const error = await run(channel).catch(refusal);
      expect(error?.message ?? '').not.toMatch(/7391|37 ?33 ?39/);
      expect(channel.sent.filter((apdu) => apdu.endsWith('37333931')).length).toBeLessThan(2);
    }),
    runs(500),
  );
});

const ALLOWED = { consent: true, force: true };
const password = { kind: 'write', set: 0, value: 'C0DE5A' };
const codeOf = (model) => (/^SLE(..42|..36|4406)$/.test(model) ? 'C0DE5A' : 'C0DE');
const dataAt = ({ map }) => map.regions.find(({ kind }) => kind === 'data')?.address ?? 0;
const CALLS = {
  read: () => [0, 12],
  write: (card) => [dataAt(card), '1234', ALLOWED],
  dump: () => [ALLOWED],
  restore: (card) => [new Uint8Array(card.size).fill(0xff, 0, -3), ALLOWED],
  readErrorCounter: (card) => ('presentPassword' in card ? [password] : []),
  presentCode: (card) => [codeOf(card.model), ALLOWED],
  changeCode: (card) => [codeOf(card.model).replace(/./g, 'F'), codeOf(card.model), ALLOWED],
  readProtection: () => [0, 20],
  protect: () => [20, 'FF', ALLOWED],
  writeByte: () => [12, 0x7f, ALLOWED],
  eraseWord: (card) => [dataAt(card), ALLOWED],
  readZoneAccess: () => [0],
  readConfiguration: () => [0, 16],
  presentPassword: () => [password],
  readFuses: () => [],
  initializeAuthentication: () => ['00'.repeat(8)],
};

// The large I2C chips share a driver with the AT24C32.
const models = MEMORY_CARD_MODELS.filter((model) => !/^AT24C(64|\d{3,})$|^SLE55/.test(model));

test.each(models)('the driver of the %s returns or refuses on any answers', async (model) => {
  const driver = await openMemoryCard(unreliable(memoryChip(model), []), model);
  const names = Object.keys(CALLS).filter((name) => name in driver);
  let finished = 0;
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...names), mishaps, async (name, changes) => {
      const channel = unreliable(memoryChip(model), changes);
      const result = await openMemoryCard(channel, model)
        .then((card) => card[name](...CALLS[name](card)))
        .catch(refusal);
      if (result instanceof Error) {
        // The driver wraps whatever is thrown under it, its own slips too.
        expect(result.cause).toBeUndefined();
        expect(result.message).not.toMatch(/C0 ?DE|NaN/);
        return;
      }
      finished++;
      if (name === 'read') expect(result).toHaveLength(12);
    }),
    runs(80),
  );
  expect(finished).toBeGreaterThan(5);
});

test('a damaged ATR is explained byte for byte, and suggests a chip only in its form', () => {
  const atr = fc.constantFrom(
    '3B F8 13 00 00 81 31 FE 45 4A 43 4F 50 76 32 34 31 B7',
    '3B DB 96 00 80 B1 FE 45 1F 83 00 31 C0 64 C7 FC 10 00 01 90 00 74',
    '3B 04 A2 13 10 91',
  );
  fc.assert(
    fc.property(damaged(atr.map(fromHex)), (input) => {
      const fields = iso.explainAtr(input);
      expect(concatBytes(...fields.map((field) => field.bytes))).toEqual(input);
      expect(JSON.stringify([fields, iso.parseAtr(input)])).not.toMatch(/undefined|NaN|null/);
      if (suggestModels(input).length > 0) expect(toHex(input)).toMatch(/^3B04.{8}$/);
    }),
    runs(1000),
  );
});

test('a raw dump loads whole or not at all', () => {
  fc.assert(
    fc.property(fc.constantFrom(...models), damage, (model, spoil) => {
      const { memory } = memoryChip(model);
      const content = spoil(memory);
      const image = outcome(() => parseDump(content, model, { current: memory }));
      if (image instanceof Error) expect(image.message).toContain('Nothing was loaded');
      else expect([toHex(image), image.length]).toEqual([toHex(content), memory.length]);
    }),
    runs(200),
  );
});

test('a damaged dump in rows gives a whole image or a refusal', () => {
  const { memory } = memoryChip('SLE4442');
  const sound = encodeUtf8(formatMemory(memory, []).join('\n'));
  fc.assert(
    fc.property(damaged(fc.constant(sound)), (file) => {
      const image = outcome(() => parseDump(file, 'SLE4442'));
      if (image instanceof Error) expect(image.message).toContain('Nothing was loaded');
      else expect(image).toHaveLength(256);
    }),
    runs(500),
  );
});

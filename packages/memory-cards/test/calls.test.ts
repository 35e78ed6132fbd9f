import { transmit } from '@acr3901/iso7816';
import { MEMORY_CARD_MODELS, memoryMap, openMemoryCard, rehearse } from '@acr3901/memory-cards';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { expect, onTestFinished, test } from 'vitest';
import { bench, cells, failure, memoryChip, patchedChip } from './support.js';

test("a helper's command waits for the end of a driver's call on a bare channel", async () => {
  const { card, channel } = await bench('AT24C02', undefined, { force: true });
  await Promise.all([card.write(0, '11'.repeat(16)), transmit(channel, 'FF B0 00 F0 01')]);
  expect(channel.sent.indexOf('FF B0 00 F0 01')).toBe(4);
});

test('a call that was aborted in the queue never runs', async () => {
  const { card, channel } = await bench('AT24C02');
  const stop = new AbortController();
  channel.intercept = () => void stop.abort();
  const [first, second] = [card.read(0, 1), card.write(0, '11', { signal: stop.signal })];
  expect(await failure(second)).toMatchObject({ code: 'ABORTED', outcomeUnknown: false });
  await Promise.all([first, card.read(0, 1)]);
  expect(channel.starting('FF D0')).toEqual([]);
});

test('a write that waits behind its own transaction does not run once that is aborted', async () => {
  const chip = memoryChip('AT24C02');
  const reader = await openBluetooth(new SimulatedReader({ card: chip }));
  onTestFinished(() => reader.close());
  const channel = await reader.connect({ memoryCard: true });
  const card = await openMemoryCard(channel, 'AT24C02');
  const stop = new AbortController();
  let writing: Promise<unknown>;
  const work = () => {
    writing = card.write(0, '11');
    setTimeout(() => stop.abort());
    return writing;
  };
  const error = await failure(channel.transaction(work, { signal: stop.signal }));
  await writing.catch(() => {});
  expect([error.code, cells(chip, 0, 1)]).toEqual(['ABORTED', 'FF']);
});

const guarded = MEMORY_CARD_MODELS.map(memoryMap).filter(
  ({ type, codeLength, passwordSets }) => passwordSets || (codeLength && type !== 7),
);

test.each(guarded)(
  'an $model counts down exactly the attempts that it has',
  async ({ model, codeLength }) => {
    const { card } = await bench(model);
    const password = { kind: 'read', set: 0, value: '000000' };
    const wrong = () =>
      codeLength
        ? card.presentCode(new Uint8Array(codeLength), { lastAttempt: true })
        : card.presentPassword(password, { lastAttempt: true });
    const { attemptsLeft } = await card.readErrorCounter(codeLength ? {} : password);
    for (let left = attemptsLeft - 1; left >= 0; left--) {
      expect(await failure(wrong())).toMatchObject({
        code: left ? 'WRONG_CODE' : 'CARD_LOCKED',
        attemptsLeft: left,
      });
    }
  },
);

test('an AT88SC153 counts authentications alike, and is not called locked on its last bit', async () => {
  const chip = patchedChip('AT88SC153', { configuration: { 32: 'F0', 48: '80' } });
  const { card } = await bench('AT88SC153', chip);
  const refused = await failure(
    card.authenticate(() => ({ challenge: '00'.repeat(8) }), { lastAttempt: true }),
  );
  expect(refused).toMatchObject({ code: 'WRONG_CODE', attemptsLeft: 1 });
  expect(await card.readErrorCounter({ kind: 'write', set: 0 })).toEqual({
    attemptsLeft: 1,
    lastAttempt: true,
    raw: 0x80,
  });
});

test('a refusal names its option or its call in a field, and keeps both out of its problem', async () => {
  const { card } = await bench('AT88SC102', patchedChip('AT88SC102', { memory: { 12: 'F8' } }));
  const key = { zone: 2, code: 'FFFF', key: '01020304' };
  const errors = await Promise.all(
    [
      card.eraseWord(0x20),
      card.presentCode('FFFF'),
      card.dump(),
      card.eraseZone(key),
      card.write(0, '00'),
    ].map(failure),
  );
  expect(errors.map(({ option, reason }) => [option, reason])).toEqual([
    ['consent', undefined],
    ['lastAttempt', undefined],
    ['force', 'needs-code'],
    ['counted', undefined],
    [undefined, 'use-write-header'],
  ]);
  for (const { problem, remedy, message } of errors) {
    expect(problem).not.toMatch(/`|\(\)/);
    expect(message).toBe(`${problem} ${remedy}`);
  }
});

test('a rehearsal gives the consequence, or the refusal that consent would not lift', async () => {
  const protect = (address) =>
    rehearse('SLE4442', (card, consent) => card.protect(address, 'A2', { consent }));
  expect(await protect(0)).toBe('A protected byte can never be written again.');
  expect((await failure(protect(32))).code).toBe('INVALID_ARGUMENT');
  expect(await rehearse('SLE4442', (card) => card.write(32, '00'))).toBeUndefined();
});

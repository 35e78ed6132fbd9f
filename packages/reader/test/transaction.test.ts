import { fromHex, toHex } from '@acr3901/codec';
import { runAsUnit, transmit } from '@acr3901/iso7816';
import { openMemoryCard } from '@acr3901/memory-cards';
import { memoryChip } from '@acr3901/simulator';
import { echo } from '@acr3901-internal/testing/cards';
import { CHALLENGE, connected, outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { describe, expect, test, vi } from 'vitest';

const DEBIT = echo(Uint8Array.of(0xde));
const LIMITS = { timeout: 100, commandLimit: 1000 };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs a transaction that cannot finish until it is ended, and then lets all dust settle. */
async function endedBy(how, card, work) {
  const controller = new AbortController();
  if (how === 'an abort') setTimeout(() => controller.abort(), 50);
  const result = outcome(card.transaction(work, { signal: controller.signal }));
  await vi.advanceTimersByTimeAsync(5000);
  return result;
}

describe.each([
  ['an abort', 'ABORTED'],
  ['its stall limit', 'TIMEOUT'],
])('a transaction that is ended by %s', (how, code) => {
  test.each([
    ['transmit', ({ card }) => card.transmit(DEBIT)],
    ['exchange', ({ card }) => card.exchange(DEBIT)],
    ['a transaction', ({ card }) => card.transaction((channel) => channel.transmit(DEBIT))],
    ['connect', ({ reader }) => reader.connect().then((card) => card.transmit(DEBIT))],
    ['waitForCard', ({ reader }) => reader.waitForCard().then((card) => card.transmit(DEBIT))],
    ['a nested one', ({ card }, channel) => channel.transaction(() => card.transmit(DEBIT))],
    ['its channel, from a nested one', (_, ch) => ch.transaction(() => ch.transmit(DEBIT))],
  ])('takes with it the call that its work queued through %s', async (name, work) => {
    useFakeTimers();
    const rig = await connected({}, LIMITS);
    const error = await endedBy(how, rig.card, (channel) => work(rig, channel));
    expect([error.code, rig.inserted.seen]).toEqual([code, []]);
    await rig.card.transmit(DEBIT);
    expect(rig.inserted.seen, name).toEqual([toHex(DEBIT)]);
  });

  test("takes with it a memory card driver's write", async () => {
    useFakeTimers();
    const chip = memoryChip('AT24C02');
    const { card } = await connected({ card: chip }, LIMITS);
    const memory = await openMemoryCard(card, 'AT24C02');
    const before = chip.memory.slice();
    const error = await endedBy(how, card, () => memory.write(0, fromHex('01 02')));
    expect([error.code, chip.memory]).toEqual([code, before]);
  });

  test('does not vouch for work that may yet use the card', async () => {
    useFakeTimers();
    const { card, inserted } = await connected({}, LIMITS);
    const error = await endedBy(how, card, () => sleep(3000).then(() => card.transmit(DEBIT)));
    expect(error).toMatchObject({ code, outcomeUnknown: true });
    expect(inserted.seen).toHaveLength(1);
  });

  test.each([
    ['its work', (channel, work) => work(channel)],
    ['a nested one', (channel, work) => channel.transaction(work)],
    ['a nested helper', runAsUnit],
  ])('never sends a debit that %s queued on the card after an await', async (_, nest) => {
    useFakeTimers();
    const { card, inserted } = await connected({}, LIMITS);
    let debit: Promise<unknown>;
    const mistake = async (channel) => {
      await channel.exchange(fromHex(CHALLENGE));
      await sleep(10);
      debit = outcome(card.transmit(DEBIT));
      await debit;
    };
    expect((await endedBy(how, card, (channel) => nest(channel, mistake))).code).toBe(code);
    expect(await debit).toMatchObject({
      code,
      reason: 'transaction-abandoned',
      outcomeUnknown: false,
    });
    expect(inserted.seen).toHaveLength(1);
  });
});

describe.each([
  ['a transaction', (channel, work, options) => channel.transaction(work, options)],
  ['runAsUnit', runAsUnit],
])('inside %s', (_, outer) => {
  test.each([
    ['throws', (call) => call],
    ['carries on', (call, channel) => outcome(call).then(() => transmit(channel, CHALLENGE))],
  ])('an inner abort takes the mistaken call with it, if the outer work %s', async (how, then) => {
    useFakeTimers();
    const { card, inserted } = await connected({}, LIMITS);
    const stop = new AbortController();
    let debit: Promise<unknown>;
    const mistake = async (channel) => {
      await transmit(channel, CHALLENGE);
      debit = outcome(card.transmit(DEBIT));
      await debit;
    };
    setTimeout(() => stop.abort(), 50);
    const work = (channel) => then(runAsUnit(channel, mistake, stop), channel);
    const result = outcome(outer(card, work));
    await vi.advanceTimersByTimeAsync(5000);
    expect([await result, await debit]).toMatchObject([
      { code: how === 'throws' ? 'ABORTED' : 'none' },
      { code: 'ABORTED', reason: 'transaction-abandoned', outcomeUnknown: false },
    ]);
    expect(inserted.seen).not.toContain(toHex(DEBIT));
  });
});

test("an abort in mid-command spares other callers' calls", async () => {
  const { card, inserted } = await connected();
  const [held, stop] = [inserted.holdNext(), new AbortController()];
  const calls = [card.transmit(CHALLENGE, stop), card.transmit(CHALLENGE)].map(outcome);
  await held.reached;
  stop.abort();
  held.release();
  expect(await Promise.all(calls)).toMatchObject([{ code: 'ABORTED' }, { code: 'none' }]);
});

test('one that keeps making calls, however slow, is no stall', async () => {
  useFakeTimers();
  const { card, simulator } = await connected({}, { timeout: 100, commandLimit: 100 });
  const work = async (channel) => {
    for (let i = 0; i < 5; i++) await sleep(80).then(() => channel.transmit(CHALLENGE));
    simulator.inject({ type: 'delay', ms: 400 });
    await channel.transmit(CHALLENGE, { timeout: 500 });
  };
  expect((await endedBy('nothing', card, work)).code).toBe('none');
});

test('its timeout covers the calls inside, and is the least that it may idle', async () => {
  useFakeTimers();
  const { card, simulator } = await connected({}, LIMITS);
  simulator.inject({ type: 'delay', ms: 400 });
  const work = (channel) => sleep(1500).then(() => channel.transmit(CHALLENGE));
  const result = outcome(card.transaction(work, { timeout: 2000 }));
  await vi.advanceTimersByTimeAsync(3000);
  expect((await result).code).toBe('none');
});

test('a removal before any command says that nothing ran', async () => {
  const { card, simulator } = await connected();
  const work = () => new Promise(() => simulator.remove());
  expect(await outcome(card.transaction(work))).toMatchObject({
    code: 'CARD_REMOVED',
    outcomeUnknown: false,
  });
});

test('an abort ends the calls that are queued inside, though the work has returned', async () => {
  const { card, inserted } = await connected();
  const controller = new AbortController();
  const held = inserted.holdNext();
  let calls = [];
  const work = async (channel) => {
    calls = [DEBIT, DEBIT].map((apdu) => outcome(channel.exchange(apdu)));
  };
  const result = outcome(card.transaction(work, { signal: controller.signal }));
  await held.reached;
  controller.abort();
  expect(await Promise.all([result, ...calls])).toMatchObject(
    [true, true, false].map((outcomeUnknown) => ({ code: 'ABORTED', outcomeUnknown })),
  );
  held.release();
  await card.transmit(CHALLENGE);
  expect(inserted.seen).toHaveLength(2);
});

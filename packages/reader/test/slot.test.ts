import { toHex } from '@acr3901/codec';
import { openReader } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { CHALLENGE, outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { expect, test, vi } from 'vitest';

/** A card over the least that someone else's Slot may be. */
async function cardOver(exchange, extras = {}, options = {}) {
  const slot = {
    id: 'mine',
    closed: new Promise(() => {}),
    close: vi.fn(async () => {}),
    subscribe: () => {},
    powerOn: async () => ({ atr: Buffer.from('3B00', 'hex') }),
    exchange: vi.fn(exchange),
    ...extras,
  };
  const reader = await openReader({ connect: async () => slot }, options);
  return { slot, reader, card: await reader.connect() };
}

test('a slot may reuse one Buffer for its answers', async () => {
  const buffer = Buffer.alloc(3);
  const answers = ['116101', '226101', '339000'];
  const { card } = await cardOver(async () => buffer.fill(answers.shift(), 'hex'));
  expect(toHex((await card.transmit(CHALLENGE)).data)).toBe('112233');
  expect(card.atr).toStrictEqual(Uint8Array.of(0x3b, 0));
});

test('a slot that fails in its own way is closed, and gets no further APDU', async () => {
  const { slot, card } = await cardOver(() => Promise.reject(new Error('cable cut')));
  expect(await Promise.all([1, 2].map(() => outcome(card.transmit(CHALLENGE))))).toMatchObject([
    { code: 'DISCONNECTED', outcomeUnknown: true, message: expect.stringContaining('cable cut') },
    { code: 'DISCONNECTED', outcomeUnknown: false },
  ]);
  expect([slot.exchange.mock.calls.length, slot.close.mock.calls.length]).toEqual([1, 1]);
});

const ok = async () => Uint8Array.of(0x90, 0);
const never = () => new Promise(() => {});

test('only the contract is used, whatever else a slot has', async () => {
  useFakeTimers();
  const own = vi.fn();
  const names = [
    'start',
    'abandon',
    'parameters',
    'knownKey',
    'gatt',
    'fault',
    'readSize',
    'bluetooth',
  ];
  const extras = Object.fromEntries(names.map((name) => [name, own]));
  const { slot, reader, card } = await cardOver(never, extras);
  const calls = [card.getParameters(), reader.battery(), card.transmit(CHALLENGE)].map(outcome);
  await vi.advanceTimersByTimeAsync(30_000);
  expect((await Promise.all(calls)).map(({ code }) => code)).toEqual([
    'UNSUPPORTED',
    'UNSUPPORTED',
    'TIMEOUT',
  ]);
  expect([own.mock.calls, card.readSize, slot.close.mock.calls]).toEqual([[], undefined, [[]]]);
});

test.each([
  ['no timeout is chosen', {}, {}, 600_000],
  ['the reader has a timeout', { timeout: 50 }, {}, 50],
  ['the call has one', {}, { timeout: 70 }, 70],
])('where time extensions are hidden and %s, the wait is as due', async (_, options, call, ms) => {
  useFakeTimers();
  const { card } = await cardOver(never, { hidesTimeExtensions: true }, options);
  const result = outcome(card.transmit(CHALLENGE, call));
  await vi.advanceTimersByTimeAsync(ms);
  expect((await result).message).toContain(`within ${ms} ms`);
});

test('a transaction locks the slot once, and unlocks it after an abort too', async () => {
  const steps = [];
  const controller = new AbortController();
  const lock = async () => steps.push('lock') && (async () => steps.push('unlock'));
  const { card } = await cardOver(() => steps.push('apdu') && ok(), { lock });
  const work = (channel) => channel.transmit(CHALLENGE).then(() => controller.abort() ?? never());
  await outcome(card.transaction(work, { signal: controller.signal }));
  await card.exchange(Uint8Array.of(0));
  expect(steps).toEqual(['lock', 'apdu', 'unlock', 'apdu']);
});

test('work does not begin if the abort comes while the slot is being locked', async () => {
  const [controller, work, unlock] = [new AbortController(), vi.fn(), vi.fn()];
  const { card } = await cardOver(ok, { lock: async () => controller.abort() ?? unlock });
  expect(await outcome(card.transaction(work, { signal: controller.signal }))).toMatchObject({
    outcomeUnknown: false,
  });
  await card.exchange(Uint8Array.of(0));
  expect([work.mock.calls.length, unlock.mock.calls.length]).toEqual([0, 1]);
});

test("a slot's CARD_REMOVED ends the Card, but the same error from a transaction's work does not", async () => {
  const gone = () => Promise.reject(new Acr3901Error('CARD_REMOVED', 'Gone.'));
  const { slot, card } = await cardOver(gone);
  await outcome(card.transaction(gone));
  await outcome(card.transmit(CHALLENGE));
  await outcome(card.transmit(CHALLENGE));
  expect(slot.exchange).toHaveBeenCalledOnce();
});

test('a slot that has been replaced is no longer listened to', async () => {
  const [listeners, ends] = [[], []];
  const connect = async () => ({
    id: 'mine',
    closed: new Promise((resolve) => ends.push(resolve)),
    close: async () => {},
    subscribe: (listener) => listeners.push(listener),
    powerOn: async () => ({ atr: Uint8Array.of(0x3b, 0) }),
    exchange: listeners.length === 0 ? () => Promise.reject(new Error('cable cut')) : ok,
  });
  const reader = await openReader({ connect });
  await outcome((await reader.connect()).transmit(CHALLENGE));
  const card = await reader.connect();
  listeners[0]('removed');
  ends[0]();
  expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
});

test('a transaction leaves no timer behind', async () => {
  useFakeTimers();
  const { card } = await cardOver(ok);
  await card.transmit(CHALLENGE);
  expect(vi.getTimerCount()).toBe(0);
});

import { fromHex, toHex } from '@acr3901/codec';
import { watchedCard } from '@acr3901-internal/testing/cards';
import { describe, expect, test, vi } from 'vitest';
import { readBinary, runAsUnit, select, transmit, verifyPin } from '../src/index.js';

const CHALLENGE = fromHex('0084000008');
const outcome = (call: Promise<unknown>) => call.catch((error) => error);
const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Keeps one answer for GET RESPONSE, as a T=0 card does: the P2 of the last command. */
function keeper() {
  let kept = 0;
  return {
    async exchange(command) {
      if (command[1] === 0xc0) return Uint8Array.of(kept, 0x90, 0);
      kept = command[3];
      return fromHex('6101');
    },
  };
}

const bothAnswers = async (channel) => {
  const replies = await Promise.all(['00CA0001', '00CA0002'].map((a) => transmit(channel, a)));
  return replies.map(({ data }) => toHex(data));
};

describe('on a bare channel', () => {
  test('overlapping wrong PINs leave the last attempt', async () => {
    const card = watchedCard();
    const guess = () => outcome(verifyPin(card, '9876', { reference: 0x80 }));
    await guess();
    expect(await Promise.all([guess(), guess()])).toMatchObject([
      { code: 'WRONG_CODE', attemptsLeft: 1 },
      { code: 'CONSENT_REQUIRED', attemptsLeft: 1 },
    ]);
  });

  test('overlapping 61xx sequences keep their own data, inside a unit too', async () => {
    expect(await bothAnswers(keeper())).toEqual(['01', '02']);
    expect(await runAsUnit(keeper(), bothAnswers)).toEqual(['01', '02']);
    const [{ data }] = await runAsUnit(keeper(), (unit) =>
      Promise.all([transmit(unit, '00CA0001'), unit.exchange(fromHex('00CA0002'))]),
    );
    expect(toHex(data)).toBe('01');
  });

  test('an exchange may start by calling helpers on its own channel', async () => {
    const card = watchedCard();
    let isReady = false;
    const channel = {
      async exchange(command) {
        if (!isReady) {
          isReady = true;
          await select(channel, { file: 0x0103 });
          await verifyPin(channel, '1234', { reference: 0x80 });
        }
        return card.exchange(command);
      },
    };
    const [content] = await Promise.all([readBinary(channel), transmit(channel, CHALLENGE)]);
    expect(content).toHaveLength(15);
    expect(card.seen.at(-1)).toBe(toHex(CHALLENGE));
  });

  test('such a channel keeps other callers out again afterwards', async () => {
    const card = keeper();
    const prepare = vi.fn().mockImplementationOnce(() => transmit(channel, '00CA0009'));
    const exchange = async (command) => {
      await prepare();
      if (command[3] === 1) overlapping = settle().then(() => transmit(channel, '00CA0002'));
      if (overlapping) await settle().then(settle);
      return card.exchange(command);
    };
    const channel = { exchange };
    let overlapping: Promise<unknown>;
    await transmit(channel, '00CA0000');
    expect(toHex((await transmit(channel, '00CA0001')).data)).toBe('01');
    expect(await overlapping).toMatchObject({ data: fromHex('02') });
  });

  test('a helper called from onProgress runs after the read', async () => {
    const card = watchedCard();
    const calls = [];
    const onProgress = () => calls.push(transmit(card, CHALLENGE));
    await readBinary(card, { sfi: 1, length: 300, onProgress });
    await Promise.all(calls);
    expect(card.seen.map((command) => command.slice(2, 4))).toEqual(['B0', 'B0', '84', '84']);
  });

  test('an aborted waiter rejects at once and never runs', async () => {
    const card = watchedCard();
    const { reached, release } = card.holdNext();
    const first = transmit(card, CHALLENGE);
    await reached;
    const [stop, work] = [new AbortController(), vi.fn()];
    const waiter = outcome(runAsUnit(card, work, { signal: stop.signal }));
    stop.abort('why');
    expect(await waiter).toMatchObject({ code: 'ABORTED', outcomeUnknown: false, cause: 'why' });
    release();
    await Promise.all([first, transmit(card, CHALLENGE)]);
    expect(work).not.toHaveBeenCalled();
  });

  test('an abort rejects at once, and the next unit waits only for the exchange under way', async () => {
    const card = watchedCard();
    const { reached, release } = card.holdNext();
    const stop = new AbortController();
    const stuck = (unit) => transmit(unit, CHALLENGE).finally(() => new Promise(() => {}));
    const first = outcome(runAsUnit(card, stuck, { signal: stop.signal }));
    await reached;
    stop.abort();
    expect(await first).toMatchObject({ code: 'ABORTED', outcomeUnknown: true });
    const next = transmit(card, CHALLENGE);
    await settle();
    expect(card.seen).toHaveLength(1);
    release();
    expect((await next).sw).toBe(0x9000);
  });

  test('sends nothing after saying that nothing was sent, whenever the abort comes', async () => {
    const told = new Set();
    for (let ticks = 0; ticks < 12; ticks++) {
      const [card, stop] = [watchedCard(), new AbortController()];
      const { release } = card.holdNext();
      const work = (unit) => transmit(unit, CHALLENGE);
      const call = outcome(runAsUnit(card, work, { signal: stop.signal }));
      for (let i = 0; i < ticks; i++) await undefined;
      stop.abort();
      const { outcomeUnknown } = await call;
      release();
      await settle();
      expect(card.seen).toHaveLength(outcomeUnknown ? 1 : 0);
      told.add(outcomeUnknown);
    }
    expect(told).toEqual(new Set([false, true]));
  });

  test('a failure frees the channel, and leaves no listener and no way to send', async () => {
    const card = watchedCard();
    const { signal } = new AbortController();
    const removal = vi.spyOn(signal, 'removeEventListener');
    const leak = (unit) => Promise.reject({ unit });
    const { unit } = await outcome(runAsUnit(card, leak, { signal }));
    expect(removal).toHaveBeenCalledOnce();
    expect(await outcome(unit.exchange(CHALLENGE))).toMatchObject({ code: 'INVALID_ARGUMENT' });
    await transmit(card, CHALLENGE);
    expect(card.seen).toHaveLength(1);
  });
});

test("opens the channel's transaction once, and passes on its facts and the options", async () => {
  const exchange = vi.fn(async () => fromHex('9000'));
  const facts = { atr: fromHex('3B00'), protocol: 0, readSize: 250 };
  const transaction = vi.fn((work) => work({ exchange }));
  const options = { signal: new AbortController().signal, timeout: 7, secret: true };
  const work = async (unit) => {
    expect(unit).toMatchObject(facts);
    await transmit(unit, CHALLENGE, { timeout: 9, secret: false });
  };
  await runAsUnit({ ...facts, exchange: vi.fn(), transaction }, work, options);
  expect(transaction.mock.calls).toEqual([[expect.any(Function), options]]);
  expect(exchange.mock.calls).toEqual([[CHALLENGE, { ...options, timeout: 9 }]]);
});

test('a transaction that rejects and runs its work later sends nothing', async () => {
  const card = watchedCard();
  const transaction = vi.fn(() => Promise.reject(new Error('Gave up.')));
  await expect(transmit({ ...card, transaction }, CHALLENGE)).rejects.toThrow('Gave up.');
  await outcome(transaction.mock.calls[0][0](card));
  expect(card.seen).toEqual([]);
});

test('refuses a signal that is none', async () => {
  const call = runAsUnit(watchedCard(), vi.fn(), { signal: new AbortController() });
  expect(await outcome(call)).toMatchObject({ code: 'INVALID_ARGUMENT' });
});

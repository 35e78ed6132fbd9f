import { fromHex, toHex } from '@acr3901/codec';
import { watchedCard } from '@acr3901-internal/testing/cards';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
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

  test.each([
    ['at once', () => undefined],
    ['after an await', settle],
  ])('an exchange that calls a helper on itself %s times out, and says why', async (_, first) => {
    const card = watchedCard();
    let isReady = false;
    const prepare = async () => {
      isReady = true;
      await first();
      await select(channel, { file: 0x0103 });
    };
    const exchange = async (command) => {
      if (!isReady) await prepare();
      return card.exchange(command);
    };
    const channel = { exchange };
    const calls = [readBinary(channel, { sfi: 1, timeout: 50 }), transmit(channel, CHALLENGE)];
    const timedOut = { code: 'TIMEOUT', remedy: expect.stringContaining('on itself') };
    expect(await Promise.all(calls.map(outcome))).toMatchObject([
      { ...timedOut, outcomeUnknown: true },
      { ...timedOut, outcomeUnknown: false },
    ]);
    await settle();
    expect(card.seen).toEqual([]);
    expect((await transmit(channel, CHALLENGE)).sw).toBe(0x9000);
  });

  test('with no timeout, a slow answer is waited for, and a missing one is not', async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const answerIn = (ms) => ({
      exchange: () => new Promise((resolve) => setTimeout(resolve, ms, fromHex('9000'))),
    });
    const calls = [300_000, 1e9].map((ms) => outcome(transmit(answerIn(ms), CHALLENGE)));
    await vi.advanceTimersByTimeAsync(600_000);
    expect(await Promise.all(calls)).toMatchObject([{ sw: 0x9000 }, { code: 'TIMEOUT' }]);
  });

  test.each([
    ['an abort', 'ABORTED', 1000],
    ['a stall', 'TIMEOUT', 1e9],
  ])('%s does not send what the work queued on the outer channel', async (_, code, abortAt) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    for (const nest of [(_, work) => work(), runAsUnit]) {
      const [card, stop] = [watchedCard(), new AbortController()];
      let debit: Promise<unknown>;
      const mistake = async () => {
        await new Promise((resolve) => setTimeout(resolve, 10));
        debit = outcome(transmit(card, '80EE000001DE'));
        await debit;
      };
      setTimeout(() => stop.abort(), abortAt);
      const call = outcome(runAsUnit(card, (lent) => nest(lent, mistake), stop));
      await vi.advanceTimersByTimeAsync(700_000);
      expect([await call, await debit, card.seen]).toMatchObject([
        { code },
        { code, reason: 'transaction-abandoned', outcomeUnknown: false },
        [],
      ]);
    }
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
    for (let ticks = 0; ticks < 40; ticks++) {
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
    const added = vi.spyOn(signal, 'addEventListener');
    const removal = vi.spyOn(signal, 'removeEventListener');
    const leak = (unit) => Promise.reject({ unit });
    const { unit } = await outcome(runAsUnit(card, leak, { signal }));
    expect(removal).toHaveBeenCalledTimes(added.mock.calls.length);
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

test.each([undefined, Promise.resolve({}), { transmit() {} }])(
  'refuses %o as a channel',
  async (value) => {
    expect(await outcome(transmit(value, CHALLENGE))).toMatchObject({ code: 'INVALID_ARGUMENT' });
  },
);

test.each([
  [65_536, undefined],
  [65_537, 'PROTOCOL'],
  [4_000_000, 'PROTOCOL'],
])('an answer of %i bytes in 61xx parts gives the error %s', async (size, code) => {
  let left = size;
  const exchange = async () => {
    const part = Math.min(left, 4096);
    left -= part;
    return Uint8Array.from([...Array(part).fill(0), left > 0 ? 0x61 : 0x90, 0]);
  };
  expect((await outcome(transmit({ exchange }, CHALLENGE))).code).toBe(code);
  expect(size - left).toBeLessThan(70_000);
});

test('aborting a nested transaction does not send what it called on the bare channel', async () => {
  const exchange = vi.fn(async () => Uint8Array.of(0x90, 0));
  const [bare, stop] = [{ exchange }, new AbortController()];
  let debit: Promise<unknown>;
  const mistake = () => {
    debit = transmit(bare, '80 30 00 00').catch((error) => error);
    stop.abort();
    return debit;
  };
  await expect(
    runAsUnit(bare, (channel) => runAsUnit(channel, mistake, { signal: stop.signal })),
  ).rejects.toMatchObject({ code: 'ABORTED' });
  expect(await debit).toMatchObject({ reason: 'transaction-abandoned' });
  expect(exchange).not.toHaveBeenCalled();
});

test.each([
  ['never settles', () => new Promise(() => {})],
  ['waits for its outer channel', (outer) => transmit(outer, '80 30 00 00')],
])('a nested transaction that %s does not keep a bare channel for good', async (_, work) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const bare = { exchange: vi.fn(async () => Uint8Array.of(0x90, 0)) };
  const stalled = runAsUnit(bare, (outer) => runAsUnit(outer, () => work(outer))).catch(
    (error) => error,
  );
  await vi.advanceTimersByTimeAsync(600_000);
  expect(await stalled).toMatchObject({ reason: 'stalled' });
  const next = vi.fn();
  transmit(bare, '00 84 00 00').then(next);
  await vi.advanceTimersByTimeAsync(1);
  expect([next.mock.calls.length, bare.exchange.mock.calls.length]).toEqual([1, 1]);
});

test('a call that waits behind a nested transaction is rejected when the outer one ends', async () => {
  const bare = { exchange: vi.fn() };
  let waiting: Promise<unknown>;
  await runAsUnit(bare, async (outer) => {
    runAsUnit(outer, () => new Promise(() => {}));
    await settle();
    waiting = outcome(transmit(outer, CHALLENGE));
  });
  expect(await waiting).toMatchObject({ code: 'INVALID_ARGUMENT' });
  expect(bare.exchange).not.toHaveBeenCalled();
});

test('a transaction that lends the channel itself is not entered again', async () => {
  const channel = { ...watchedCard(), transaction: vi.fn((work) => work(channel)) };
  const { signal } = new AbortController();
  await runAsUnit(channel, (lent) => transmit(lent, CHALLENGE, { signal }));
  expect(channel.transaction).toHaveBeenCalledOnce();
});

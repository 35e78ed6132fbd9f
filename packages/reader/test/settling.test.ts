import { getEventListeners } from 'node:events';
import { fromHex } from '@acr3901/codec';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { echo, watchedCard } from '@acr3901-internal/testing/cards';
import {
  bluetoothRig,
  CHALLENGE,
  connected,
  outcome,
  useFakeTimers,
} from '@acr3901-internal/testing/reader/rig';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';

const never = () => new Promise(() => {});

test.each([
  ['link loss', ({ simulator }) => simulator.dropLink(), 'DISCONNECTED'],
  ['removal', ({ simulator }) => simulator.remove(), 'CARD_REMOVED'],
  ['sleep', ({ simulator }) => simulator.sleep(), 'CARD_REMOVED'],
  ['close', ({ reader }) => reader.close(), 'DISCONNECTED'],
])('%s ends the pending call and the queued ones at once', async (_, happen, code) => {
  const rig = await connected();
  const held = rig.inserted.holdNext();
  const calls = [
    rig.card.exchange(fromHex(CHALLENGE)),
    rig.card.transmit(CHALLENGE),
    rig.card.reset(),
  ].map(outcome);
  await held.reached;
  happen(rig);
  expect(await Promise.all(calls)).toMatchObject(
    [true, false, false].map((outcomeUnknown) => ({ code, outcomeUnknown })),
  );
  expect(rig.inserted.seen).toHaveLength(1);
});

test("after removal, the next command waits for the old one's reply", async () => {
  const { simulator, reader, card, inserted, commands } = await connected();
  const held = inserted.holdNext();
  const pending = outcome(card.transmit(CHALLENGE));
  await held.reached;
  simulator.insert(isoCard());
  await pending;
  const next = reader.connect();
  await new Promise(setImmediate);
  expect(commands.at(-1)).toBe('apdu');
  held.release();
  expect((await (await next).transmit(CHALLENGE)).sw).toBe(0x9000);
});

describe('time', () => {
  test('queue time does not count, and a time-out ends what is queued behind it', async () => {
    useFakeTimers();
    const { simulator, card } = await connected({}, { timeout: 100 });
    for (const ms of [90, 90, 90, 110]) simulator.inject({ type: 'delay', ms });
    const calls = Array.from({ length: 5 }, () => outcome(card.transmit(CHALLENGE)));
    await vi.advanceTimersByTimeAsync(1000);
    expect((await Promise.all(calls)).map(({ code }) => code)).toEqual([
      'none',
      'none',
      'none',
      'TIMEOUT',
      'DISCONNECTED',
    ]);
  });

  describe.each([
    ['Bluetooth', (simulator, options) => openBluetooth(simulator, options)],
    ['USB', (simulator, options) => openUsb(simulator.usb(), options)],
  ])('extensions over %s', (_, open) => {
    test.each([
      ['restart the wait', Array(9).fill(1), 90, 'none'],
      ['multiply it', [5], 450, 'none'],
      ['count 0 as 1', [0], 110, 'TIMEOUT'],
      ['end at the limit', Array(20).fill(1), 90, 'TIMEOUT'],
      ['end at the limit, however large', [255], 1100, 'TIMEOUT'],
    ])('%s', async (_name, multipliers, ms, code) => {
      useFakeTimers();
      const simulator = new SimulatedReader({ card: isoCard() });
      const card = await (await open(simulator, { timeout: 100, commandLimit: 1000 })).connect();
      simulator.inject({ type: 'time-extension', multipliers, ms });
      const call = outcome(card.transmit(CHALLENGE));
      await vi.advanceTimersByTimeAsync(5000);
      expect((await call).code).toBe(code);
    });
  });

  test.each(['write', 'subscribe', 'read'])(
    'a link whose %s never settles times out',
    async (method) => {
      const rig = bluetoothRig({ edit: (link) => ({ ...link, [method]: never }) });
      expect((await outcome(rig.open({ timeout: 20 }))).code).toBe('TIMEOUT');
    },
  );

  test('a link that comes too late is closed unused', async () => {
    const link = { id: 'late', closed: never(), close: vi.fn(async () => {}), write: vi.fn() };
    let arrive = null;
    const connect = () =>
      new Promise((resolve) => {
        arrive = resolve;
      });
    expect((await outcome(openBluetooth({ connect }, { timeout: 20 }))).code).toBe('TIMEOUT');
    arrive(link);
    await vi.waitFor(() => expect(link.close).toHaveBeenCalled());
    expect(link.write).not.toHaveBeenCalled();
  });

  test('close settles though the link never does, and leaves no timer', async () => {
    useFakeTimers();
    const { reader, simulator } = await connected({
      edit: (link) => ({ ...link, close: () => link.close().then(never) }),
    });
    simulator.inject({ type: 'lose-command' });
    const closing = reader.close();
    await vi.advanceTimersByTimeAsync(5000);
    await closing;
    expect(vi.getTimerCount()).toBe(0);
  });

  test('waitForCard ends by time-out, abort and link loss', async () => {
    const rig = bluetoothRig({ card: null });
    const reader = await rig.open();
    expect((await outcome(reader.waitForCard({ timeout: 10 }))).code).toBe('TIMEOUT');
    expect((await outcome(reader.waitForCard({ signal: AbortSignal.timeout(10) }))).code).toBe(
      'ABORTED',
    );
    const waiting = outcome(reader.waitForCard({ timeout: Number.POSITIVE_INFINITY }));
    await new Promise((resolve) => setTimeout(resolve, 10));
    rig.simulator.dropLink();
    expect((await waiting).code).toBe('DISCONNECTED');
    expect(rig.count('connect')).toBe(1);
  });

  test.each([0, -1, Number.NaN, '5'])('the timeout %s is refused', async (timeout) => {
    const { card } = await connected();
    expect((await outcome(card.transmit(CHALLENGE, { timeout }))).code).toBe('INVALID_ARGUMENT');
  });
});

describe('aborts', () => {
  test('a queued call is dropped unsent, and no listener stays on the signal', async () => {
    const { card, inserted } = await connected();
    const [kept, aborted] = [new AbortController(), new AbortController()];
    const calls = [kept, aborted].map(({ signal }) =>
      outcome(card.transmit(CHALLENGE, { signal })),
    );
    aborted.abort('why');
    expect(await Promise.all(calls)).toMatchObject([
      { code: 'none' },
      { code: 'ABORTED', outcomeUnknown: false, cause: 'why' },
    ]);
    expect([inserted.seen.length, getEventListeners(kept.signal, 'abort').length]).toEqual([1, 0]);
  });

  test('an aborted transaction frees the card, and its channel is dead', async () => {
    const { card, inserted } = await connected();
    let kept = null;
    const work = (channel) => {
      kept = channel;
      return never();
    };
    expect((await outcome(card.transaction(work, { signal: AbortSignal.timeout(10) }))).code).toBe(
      'ABORTED',
    );
    await card.transmit(CHALLENGE);
    expect((await outcome(kept.transmit(CHALLENGE))).code).toBe('ABORTED');
    expect(inserted.seen).toHaveLength(1);
  });
});

describe('transactions', () => {
  test("pass the user's result and error through, and then refuse their channel", async () => {
    const { card } = await connected();
    const mine = new Error('mine');
    await expect(
      card.transaction(() => {
        throw mine;
      }),
    ).rejects.toBe(mine);
    const channel = await card.transaction(async (given) => given);
    expect((await outcome(channel.transmit(CHALLENGE))).code).toBe('INVALID_ARGUMENT');
  });

  test('finish the calls that their work left queued', async () => {
    const { card, inserted } = await connected();
    await card.transaction(async (channel) => {
      for (const n of [1, 2, 3]) channel.transmit(echo(Uint8Array.of(n)));
    });
    expect(inserted.seen).toHaveLength(3);
  });

  test('one that waits for the card itself is ended', async () => {
    useFakeTimers();
    const { card } = await connected({}, { timeout: 100, commandLimit: 1000 });
    const stuck = outcome(card.transaction(() => card.transmit(CHALLENGE)));
    await vi.advanceTimersByTimeAsync(2000);
    expect(await stuck).toMatchObject({
      code: 'TIMEOUT',
      message: expect.stringContaining('use the channel'),
    });
  });
});

test('disposing powers the card off and closes the link', async () => {
  const { reader, card, commands, simulator } = await connected();
  await card[Symbol.asyncDispose]();
  await card[Symbol.asyncDispose]();
  await reader.connect();
  await reader[Symbol.asyncDispose]();
  expect(commands.slice(4)).toEqual(['powerOff', 'powerOn', 'setParameters', 'powerOff']);
  await (await simulator.connect()).close();
});

test('a listener that throws harms nothing', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const { reader, card } = await connected(
    {},
    {
      trace: () => {
        throw new Error('mine');
      },
    },
  );
  expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
  expect(logged).toHaveBeenCalled();
  await reader.close();
  logged.mockRestore();
});

test('under any run of faults every call settles, with its own answer, and no APDU runs twice', async () => {
  useFakeTimers();
  const skip = fc.nat(25);
  const fault = fc.oneof(
    fc.record({
      skip,
      type: fc.constantFrom(
        'lose-command',
        'lose-reply',
        'corrupt-reply',
        'plain-reply',
        'drop-link-before',
        'drop-link-after',
        'remove-card',
      ),
    }),
    fc.record({ skip, type: fc.constant('delay'), ms: fc.constantFrom(50, 150, 400) }),
    fc.record({ skip, type: fc.constant('error'), code: fc.constantFrom(1, 5, 6, 7, 0xfe) }),
  );
  const route = fc.constantFrom('bluetooth', 'short', 'extended', 'tpdu');
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(
      route,
      fc.array(fault, { maxLength: 6 }),
      fc.array(fc.nat(200), { minLength: 12, maxLength: 12 }),
      async (level, faults, aborts) => {
        const inserted = watchedCard();
        const simulator = new SimulatedReader({ card: inserted });
        const options = { timeout: 100 };
        const reader = await (level === 'bluetooth'
          ? openBluetooth(simulator, options)
          : openUsb(simulator.usb(level), options));
        for (const each of faults) simulator.inject(each);
        const caller = async (first) => {
          for (let n = first; n < 12; n += 3) {
            if (!simulator.card) simulator.insert(inserted);
            const controller = new AbortController();
            setTimeout(() => controller.abort(), aborts[n]);
            const data = new Uint8Array(n % 2 || level === 'short' ? 8 : 300).fill(n);
            const reply = await reader
              .connect()
              .then((card) => card.transmit(echo(data), controller))
              .catch((error) => error);
            if (reply instanceof Error) {
              expect(reply.name).toBe('Acr3901Error');
              if (reply.outcomeUnknown === false) unsent.push(n);
            } else {
              expect(reply).toEqual({ data, sw: 0x9000 });
              answered++;
            }
          }
        };
        const unsent = [];
        const all = Promise.all([0, 1, 2].map(caller)).then(() => reader.close());
        all.catch(() => {});
        await vi.advanceTimersByTimeAsync(30_000);
        await all;
        const ran = inserted.seen.map((command) => fromHex(command)[8]);
        expect(new Set(ran).size).toBe(ran.length);
        expect(ran.filter((n) => unsent.includes(n))).toEqual([]);
      },
    ),
    { numRuns: 300 },
  );
  expect(answered).toBeGreaterThan(1000);
});

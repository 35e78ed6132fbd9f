import { toHex } from '@acr3901/codec';
import { openBluetooth, openReader, openUsb, watchCards } from '@acr3901/reader';
import { memoryChip, SimulatedReader } from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

const pass = (ms = 1000) => vi.advanceTimersByTimeAsync(ms);
const visitor = (number: number) => async () => Uint8Array.of(number, 0x90, 0);

/** Takes 100 ms, between two commands. */
async function readNumber(card, { onProgress }) {
  await card.transmit('00 B0 00 00 01');
  onProgress({ done: 1, total: 2 });
  await new Promise((resolve) => setTimeout(resolve, 100));
  return { number: (await card.transmit('00 B0 00 00 01')).data };
}

function watching(
  route,
  { read = readNumber, simulator = new SimulatedReader(), afterOpen = () => {}, ...options } = {},
) {
  useFakeTimers();
  const trace = vi.fn();
  const routes = {
    Bluetooth: () => openBluetooth(simulator, { trace }),
    USB: () => openUsb(simulator.usb(), { trace }),
    Slot: () => openReader(simulator),
  };
  const open = vi.fn(() => routes[route]().finally(afterOpen));
  const watch = watchCards(open, { read, ...options });
  const results = [];
  const loop = outcome(
    (async () => {
      for await (const { data, error } of watch)
        results.push(error?.code ?? data.number?.[0] ?? data);
    })(),
  );
  onTestFinished(() => {
    watch.close();
  });
  return { simulator, watch, results, loop, open, trace };
}

describe.each(['Bluetooth', 'USB'])('over %s', (route) => {
  test('gives each insertion once, and shows its data only while the card is in', async () => {
    const { simulator, watch, results } = watching(route);
    const seen = [];
    watch.subscribe(({ card, data, progress }) =>
      seen.push([card, data?.number[0] ?? progress?.done]),
    );
    await pass();
    for (const number of [1, 1, 2]) {
      simulator.insert(visitor(number));
      await pass();
    }
    simulator.remove();
    await pass();
    expect(results).toEqual([1, 1, 2]);
    const visit = (number) => [
      ['reading', undefined],
      ['reading', 1],
      ['read', number],
      ['absent', undefined],
    ];
    expect(seen.slice(2)).toEqual([1, 1, 2].flatMap(visit));
  });

  test.each([undefined, visitor(1)])('sends nothing while nothing happens', async (card) => {
    const { trace, watch } = watching(route, { simulator: new SimulatedReader({ card }) });
    await pass();
    trace.mockClear();
    await pass(3_600_000);
    expect(trace.mock.calls.filter(([{ direction }]) => direction === 'out')).toEqual([]);
    expect(watch.state.link).toBe(route === 'USB' ? 'connected' : 'asleep');
  });

  test('reports a card that is pulled in mid-read, until the next comes', async () => {
    const { simulator, watch, results } = watching(route);
    await pass();
    simulator.insert(visitor(1));
    await pass(50);
    simulator.remove();
    await pass();
    expect(watch.state).toMatchObject({ card: 'absent', error: { reason: 'removed' } });
    simulator.insert(visitor(2));
    await pass();
    expect([results, watch.state.error]).toEqual([['CARD_REMOVED', 2], undefined]);
  });

  test('outlasts a reader that is off, with a pause that is bounded', async () => {
    const simulator = new SimulatedReader({ card: visitor(1) });
    simulator.switchOff();
    const { watch, results, open } = watching(route, { simulator });
    await pass(80_000);
    expect(watch.state).toMatchObject({ link: 'connecting', error: { code: 'NOT_FOUND' } });
    expect(open).toHaveBeenCalledTimes(15);
    simulator.switchOn();
    await pass(8200);
    expect([results, watch.state.error]).toEqual([[1], undefined]);
  });

  test('after a lost link, gives a card again only if it is another', async () => {
    const { simulator, watch, results } = watching(route);
    simulator.insert(visitor(1));
    await pass();
    simulator.dropLink();
    await pass(0);
    expect(watch.state).toMatchObject({ link: 'connecting', card: 'unknown' });
    expect(watch.state.data).toBeUndefined();
    await pass();
    expect([results, watch.state.card]).toEqual([[1], 'read']);
    simulator.dropLink();
    simulator.insert(visitor(2));
    await pass();
    expect(results).toEqual([1, 2]);
  });

  test('reports a card that is pulled after a lost link has cut its reading off', async () => {
    const { simulator, results } = watching(route);
    await pass();
    simulator.insert(visitor(1));
    await pass(50);
    simulator.dropLink();
    simulator.remove();
    await pass();
    expect(results).toEqual(['CARD_REMOVED']);
  });

  test('outlasts a link that is lost before open returns', async () => {
    const simulator = new SimulatedReader({ card: visitor(1) });
    const afterOpen = vi.fn().mockImplementationOnce(async () => {
      simulator.switchOff();
      await new Promise((resolve) => setTimeout(resolve, 10));
    });
    const { watch, results } = watching(route, { simulator, afterOpen });
    await pass();
    expect(watch.state).toMatchObject({ link: 'connecting', card: 'unknown' });
    simulator.switchOn();
    await pass(9000);
    expect(results).toEqual([1]);
  });

  test.each(['absent', 'reading', 'read'])('a listener may close it at %s', async (when) => {
    const { simulator, watch, loop } = watching(route);
    watch.subscribe(({ card }) => card === when && watch.close());
    await pass();
    simulator.insert(visitor(1));
    await pass();
    expect([await loop, watch.state.link]).toEqual([{ code: 'none' }, 'stopped']);
    await (await simulator.connect()).close();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('ends, and shows no data, if its user closes the reader', async () => {
    const { simulator, watch, loop, open } = watching(route);
    simulator.insert(visitor(1));
    await pass();
    await (await open.mock.results[0].value).close();
    expect(await loop).toMatchObject({ code: 'DISCONNECTED', reason: 'closed' });
    expect([watch.state.link, watch.state.data]).toEqual(['stopped', undefined]);
  });

  test('sees a swap after its user has cut the power', async () => {
    const read = async (card, options) =>
      readNumber(card, options).finally(() => card.disconnect());
    const { simulator, results } = watching(route, { read });
    for (const number of [1, 2, 2]) {
      simulator.insert(visitor(number));
      await pass();
    }
    expect(results).toEqual([1, 2, 2]);
  });

  test('serves memory cards, and a bounce does not make a good card one', async () => {
    const { simulator, results } = watching(route, { read: ({ atr }) => toHex(atr) });
    await pass();
    simulator.insert({ ...memoryChip('AT24C02'), atr: new Uint8Array(), exchange: visitor(0) });
    await pass();
    expect(results.splice(0)).toEqual(['']);
    for (let ticks = 0; ticks < 150; ticks++) {
      for (const wait of [ticks, ticks % 40]) {
        simulator.insert(visitor(1));
        for (let i = 0; i < wait; i++) await undefined;
        simulator.remove();
        for (let i = 0; i < wait; i++) await undefined;
      }
      simulator.insert(visitor(1));
      await pass();
      expect(results.at(-1)).toBe('3B808131FE458B');
      expect(results.splice(0)).not.toContain('');
    }
  });

  test('close powers the card off, frees the reader and ends the loop', async () => {
    const reset = vi.fn();
    const card = { atr: Uint8Array.of(0x3b, 0), exchange: visitor(1), reset };
    const { simulator, watch, loop } = watching(route, {
      simulator: new SimulatedReader({ card }),
    });
    await pass();
    reset.mockClear();
    await watch.close();
    expect([await loop, reset.mock.calls.length, watch.state.link]).toEqual([
      { code: 'none' },
      1,
      'stopped',
    ]);
    await (await simulator.connect()).close();
    expect(vi.getTimerCount()).toBe(0);
  });
});

/** Its swaps come as one event, with no removal before it. A card with no ATR never counts as powered. */
function swappingSlot(atr: number[]) {
  let [number, isPowered, report] = [1, false, undefined];
  const slot = {
    id: 'mine',
    closed: new Promise(() => {}),
    close: async () => {},
    subscribe: (listener) => (report = listener),
    async powerOn() {
      isPowered = atr.length > 0;
      return { atr: Uint8Array.from(atr) };
    },
    powerOff: async () => {},
    presence: async () => (isPowered ? 'powered' : 'present'),
    exchange: () => visitor(number)(),
  };
  const swap = (event) => {
    [number, isPowered] = [number + 1, false];
    report(event);
  };
  return { connect: async () => slot, swap };
}

describe.each([
  ['changed', [0x3b, 0]],
  ['inserted', [0x3b, 0]],
  ['changed', []],
  ['inserted', []],
])('a swap that a slot reports only as %s, with the ATR %j', (event, atr) => {
  test.each([50, 500])(
    'after %i ms gives both cards, and shows only the one that is in',
    async (ms) => {
      const read = async (card) => {
        const { data } = await card.transmit('00 B0 00 00 01');
        await new Promise((resolve) => setTimeout(resolve, 100));
        return data[0];
      };
      const { simulator, watch, results } = watching('Slot', {
        simulator: swappingSlot(atr),
        read,
      });
      await pass(ms);
      const shown = [];
      watch.subscribe(({ data }) => data && shown.push(data));
      simulator.swap(event);
      await pass();
      expect([results, shown]).toEqual([[1, 2], [2]]);
    },
  );
});

test('a reading that sleep cuts off is made again, and a finished one waits for the reader to wake', async () => {
  const { simulator, watch, results, open } = watching('Bluetooth');
  simulator.insert(visitor(1));
  await pass(50);
  simulator.sleep();
  await pass();
  expect([results, watch.state.card]).toEqual([[1], 'read']);
  simulator.sleep();
  await pass();
  expect(watch.state).toEqual({ link: 'asleep', card: 'unknown' });
  await (await open.mock.results[0].value).presence();
  await pass();
  expect([results, watch.state.card]).toEqual([[1], 'read']);
});

test('a reading that is always cut off becomes an error', async () => {
  const read = vi.fn(() => new Promise(() => {}));
  const { simulator, results } = watching('Bluetooth', { read });
  simulator.insert(visitor(1));
  await pass(3_600_000);
  expect([results, read.mock.calls.length]).toEqual([['CARD_REMOVED'], 5]);
});

test("what read throws is that card's result", async () => {
  const error = Object.assign(new Error('Not ours.'), { code: 'MINE' });
  const { simulator, watch, results } = watching('Bluetooth', {
    read: () => Promise.reject(error),
  });
  simulator.insert(visitor(1));
  await pass();
  expect([results, watch.state]).toEqual([['MINE'], { link: 'connected', card: 'failed', error }]);
});

test('a wrong key is tried once, and ends the watch', async () => {
  const simulator = new SimulatedReader({ masterKey: '5A'.repeat(16) });
  const { watch, loop } = watching('Bluetooth', { simulator });
  await pass(60_000);
  expect([await loop, watch.state.link, simulator.failedAttempts]).toMatchObject([
    { code: 'AUTH_FAILED' },
    'stopped',
    1,
  ]);
});

test('keeps no backlog for a loop that starts late, and leaving the loop closes it', async () => {
  useFakeTimers();
  const simulator = new SimulatedReader();
  const watch = watchCards(() => openBluetooth(simulator), { read: readNumber });
  for (const number of [1, 2, 3]) {
    simulator.insert(visitor(number));
    await pass();
  }
  const { state } = watch;
  expect([Object.isFrozen(state), watch.state === state]).toEqual([true, true]);
  for await (const { data } of watch) {
    expect(data.number[0]).toBe(3);
    break;
  }
  expect(watch.state.link).toBe('stopped');
});

test('its signal closes it, also while the reader is off', async () => {
  const [simulator, stop] = [new SimulatedReader(), new AbortController()];
  simulator.switchOff();
  const { loop } = watching('USB', { simulator, signal: stop.signal });
  await pass();
  stop.abort();
  expect([await loop, vi.getTimerCount()]).toEqual([{ code: 'none' }, 0]);
});

const unavailable = (reason, cause?) => new Acr3901Error('UNAVAILABLE', 'No.', { reason, cause });

test.each([
  ['a missing module', unavailable('module-missing'), 'stopped'],
  ['a bundled module', unavailable('bundled'), 'stopped'],
  ['a packaged app that would start itself', unavailable('no-watcher'), 'stopped'],
  ['a phone app that needs a restart', unavailable('restart-needed'), 'stopped'],
  ['Bluetooth switched off', unavailable('bluetooth-off'), 'connecting'],
  ['a late bluetoothd', unavailable('module-missing', unavailable('no-service')), 'connecting'],
])('waits only for what may pass: %s', async (_, error, link) => {
  useFakeTimers();
  const watch = watchCards(() => Promise.reject(error), { read() {} });
  await pass();
  expect(watch.state).toMatchObject({ link, error });
  await watch.close();
});

test('refuses an endpoint for a reader, and a controller for a signal', async () => {
  const [open, read] = [() => new SimulatedReader(), () => {}];
  const next = watchCards(open, { read })[Symbol.asyncIterator]().next();
  expect((await outcome(next)).code).toBe('INVALID_ARGUMENT');
  expect(() => watchCards(open, { read, signal: new AbortController() })).toThrow(/AbortSignal/);
});

test('refuses what is no function', () => {
  expect(() => watchCards(Promise.resolve(), { read() {} })).toThrow(/two functions/);
  expect(() => watchCards(() => {})).toThrow(/two functions/);
});

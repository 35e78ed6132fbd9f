import { fromHex, toHex } from '@acr3901/codec';
import { parseAtr, verifyPin } from '@acr3901/iso7816';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { echo, pattern } from '@acr3901-internal/testing/cards';
import { fixture } from '@acr3901-internal/testing/needs';
import { bytes, thrownBy } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CARD_NAMES, createCard, isoCard, SimulatedReader } from '../src/index.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('answers an unauthenticated command as the real reader did', async () => {
  const link = await new SimulatedReader().connect();
  const heard = new Promise((resolve) => link.subscribe('response', resolve));
  await link.write(fromHex('62 01 00 63'));
  expect(toHex(await heard, ' ')).toBe(fixture('manual-bluetooth.json').other[0].response);
  await expect(link.write(new Uint8Array(21))).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test("answers the manual's key rewrite", async () => {
  const vector = fixture('manual-bluetooth.json').manual.find(
    ({ name }) => name === 'rewrite-master-key',
  );
  const simulator = new SimulatedReader({ random: () => fromHex(vector.random) });
  const reader = await openUsb(simulator.usb());
  await reader.escape('0F 00');
  expect(toHex(await reader.escape(vector.request, { consent: true }), ' ')).toBe(vector.response);
  expect(simulator.save().reader.masterKey).toBe(toHex(fromHex(vector.newKey)));
});

test('holds a function as its card, which is mute if it throws', async () => {
  const card = async (command) =>
    command[1] ? Uint8Array.of(command[1], 0x90, 0) : Promise.reject(new Error('mine'));
  const handle = await (await openBluetooth(new SimulatedReader({ card }))).connect();
  expect(parseAtr(handle.atr).problems).toEqual([]);
  expect((await handle.transmit('00 42 00 00')).data).toEqual(Uint8Array.of(0x42));
  await expect(handle.transmit('00 00 00 00')).rejects.toMatchObject({ readerCode: 5 });
});

test('a fault ends with its link', async () => {
  vi.useFakeTimers();
  const exchange = vi.fn(() => Uint8Array.of(0x90, 0));
  const simulator = new SimulatedReader({ card: exchange });
  const reader = await openBluetooth(simulator);
  simulator.inject({ type: 'time-extension', multipliers: [1], ms: 5000, skip: 2 });
  const call = (await reader.connect()).transmit('00 84 00 00').catch((error) => error.code);
  await vi.advanceTimersByTimeAsync(10);
  await reader.close();
  await vi.advanceTimersByTimeAsync(10);
  expect([await call, exchange.mock.calls.length, vi.getTimerCount()]).toEqual([
    'DISCONNECTED',
    0,
    0,
  ]);
});

test('takes one link at a time', async () => {
  const simulator = new SimulatedReader();
  await simulator.connect();
  await expect(simulator.usb().connect()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
});

test('on a platform without random bytes, says so at once or uses those it is given', async () => {
  vi.stubGlobal('crypto', undefined);
  await expect(new SimulatedReader().connect()).rejects.toMatchObject({ reason: 'no-random' });
  const link = await new SimulatedReader({ random: (length) => new Uint8Array(length) }).connect();
  expect(toHex(await link.read('manufacturer'))).toBe('414353');
});

test('each packet takes a connection interval', async () => {
  vi.useFakeTimers();
  const opening = openBluetooth(
    new SimulatedReader({ card: isoCard(), connectionInterval: 15 }),
  ).then((reader) => reader.connect());
  await vi.advanceTimersByTimeAsync(1000);
  const start = Date.now();
  const end = (await opening).transmit(echo(pattern(255))).then(() => Date.now());
  await vi.advanceTimersByTimeAsync(1000);
  expect((await end) - start).toBe(28 * 15);
});

test('sleeps after the idle time that is set', async () => {
  vi.useFakeTimers();
  const reader = await openBluetooth(new SimulatedReader());
  const asleep = vi.fn();
  reader.on('sleep', asleep);
  await reader.setSleepTime(90);
  await vi.advanceTimersByTimeAsync(89_000);
  expect(asleep).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(2000);
  await reader.setSleepTime('never');
  await vi.advanceTimersByTimeAsync(1_000_000);
  expect(asleep).toHaveBeenCalledOnce();
});

test.each([0, 1] as const)(
  'the T=%i card has a sound ATR, and a status word for any bytes',
  (protocol) => {
    const card = isoCard({ protocol });
    expect(parseAtr(card.atr)).toMatchObject({ protocols: [protocol], problems: [] });
    const instruction = fc.constantFrom(0xa4, 0xb0, 0xd6, 0xb2, 0xdc, 0x20, 0x84, 0xc0);
    fc.assert(
      fc.property(instruction, bytes(0, 5), (ins, rest) => {
        expect(toHex(card.exchange(Uint8Array.of(0, ins, ...rest)))).toMatch(/(9000|6...)$/);
      }),
      { numRuns: 2000 },
    );
  },
);

describe('the saved state', () => {
  test.each(CARD_NAMES)('round-trips with the card %s', (name) => {
    const saved = new SimulatedReader({ card: createCard(name) }).save();
    expect(SimulatedReader.restore(JSON.parse(JSON.stringify(saved))).save()).toEqual(saved);
  });

  test('keeps settings, files, PIN attempts and wrong keys', async () => {
    const simulator = new SimulatedReader({ card: isoCard({ protocol: 0 }), serial: '654321' });
    const reader = await openBluetooth(simulator);
    await reader.setTxPower(0);
    const card = await reader.connect();
    await card.transmit('00 D6 81 00 01 AA');
    await verifyPin(card, '0', { reference: 0x80 }).catch(() => {});
    await reader.close();
    await openBluetooth(simulator, { masterKey: new Uint8Array(16) }).catch(() => {});

    const restored = SimulatedReader.restore(simulator.save());
    expect([restored.failedAttempts, restored.name]).toEqual([1, 'ACR3901U-S1-654321']);
    const again = await openUsb(restored.usb());
    expect(await again.txPower()).toBe(0);
    expect((await (await again.connect()).transmit('00 B0 81 00 01')).data).toEqual(
      Uint8Array.of(0xaa),
    );
    expect((await (await again.connect()).transmit('00 20 00 80')).sw).toBe(0x63c2);
  });

  test("hands a card of another model to the caller's restoreCard", () => {
    const own = { ...isoCard(), save: () => ({ model: 'mine', uses: 2 }) };
    const saved = new SimulatedReader({ card: own }).save();
    const restoreCard = vi.fn(() => own);
    expect(SimulatedReader.restore(saved, { restoreCard }).card).toBe(own);
    SimulatedReader.restore(new SimulatedReader({ card: isoCard() }).save(), { restoreCard });
    expect(restoreCard).toHaveBeenCalledExactlyOnceWith({ model: 'mine', uses: 2 });
    expect(thrownBy(() => SimulatedReader.restore(saved))).toMatchObject({ option: 'restoreCard' });
  });

  test('of format version 1 opens whole', () => {
    const states = fixture('simulator-state-v1.json');
    expect(states.length).toBeGreaterThan(9);
    for (const saved of states) expect(SimulatedReader.restore(saved).save()).toEqual(saved);
  });

  test.each([
    [(saved) => ({ ...saved, version: 2 }), 'version 2'],
    [(saved) => ({ ...saved, format: 'other' }), 'not a saved simulator'],
    [(saved) => ({ ...saved, card: undefined }), 'lacks'],
    [(saved) => ({ ...saved, reader: { ...saved.reader, masterKey: 'FF' } }), 'masterKey'],
    [(saved) => ({ ...saved, reader: { ...saved.reader, txLevel: 9 } }), 'txLevel'],
    [(saved) => ({ ...saved, card: { ...saved.card, files: undefined } }), 'files'],
    [(saved) => ({ ...saved, card: { ...saved.card, files: [null] } }), 'id'],
    [(saved) => ({ ...saved, card: { model: 'other' } }), 'model'],
  ])('names what is wrong with damaged state %#', (damage, words) => {
    const saved = damage(new SimulatedReader({ card: isoCard() }).save());
    expect(thrownBy(() => SimulatedReader.restore(saved))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(words),
    });
  });
});

test.each([
  ['Bluetooth', (simulator) => openBluetooth(simulator)],
  ['USB', (simulator) => openUsb(simulator.usb())],
])('switched off, it leaves %s and cuts the power; switched on, it is back', async (_, open) => {
  const simulator = new SimulatedReader({ card: isoCard() });
  const reader = await open(simulator);
  const card = await reader.connect();
  await verifyPin(card, '1234', { reference: 0x80 });
  simulator.switchOff();
  await expect(card.transmit('00 B0 83 00 01')).rejects.toMatchObject({ name: 'Acr3901Error' });
  await expect(open(simulator)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(toHex(await simulator.card.exchange(fromHex('00 B0 83 00 01')))).toBe('6982');
  await reader.close();

  simulator.switchOn();
  const again = await open(simulator);
  expect((await (await again.connect()).transmit('00 B0 81 00 01')).sw).toBe(0x9000);
  await again.close();
});

describe.each([
  ['Bluetooth', (simulator) => openBluetooth(simulator)],
  ...['short', 'extended', 'tpdu'].map((level) => [
    `USB, ${level}`,
    (simulator) => openUsb(simulator.usb(level)),
  ]),
])('over %s, what a card throws is the cause', (_, open) => {
  const cause = new TypeError('mine');
  const fail = () => {
    throw cause;
  };

  test('of a failed command, and of no later failure', async () => {
    const simulator = new SimulatedReader({ card: fail });
    const reader = await open(simulator);
    const error = await (await reader.connect())
      .transmit('00 84 00 00 08')
      .catch((thrown) => thrown);
    expect([error.name, error.cause]).toEqual(['Acr3901Error', cause]);
    simulator.inject({ type: 'error', code: 1 });
    const later = await reader.escape('04 00').catch((thrown) => thrown);
    expect([later.name, later.cause]).toEqual(['Acr3901Error', undefined]);
    await reader.close();
  });

  test('of a failed power-on', async () => {
    const reader = await open(new SimulatedReader({ card: { ...isoCard(), reset: fail } }));
    await expect(reader.connect()).rejects.toMatchObject({ cause });
    await reader.close();
  });
});

test('an ISO card holds 65,536 files and records, and no more', () => {
  const withRecords = (count) => () =>
    isoCard({ files: [{ id: 1, records: Array(count).fill('') }] });
  expect(withRecords(65_535)).not.toThrow();
  expect(withRecords(65_536)).toThrow(/at most 65536/);
});

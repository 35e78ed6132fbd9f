import { fromHex, toHex } from '@acr3901/codec';
import { verifyPin } from '@acr3901/iso7816';
import { isoCard, memoryChip } from '@acr3901/simulator';
import { echo, nextEvent, pattern, watchedCard } from '@acr3901-internal/testing/cards';
import {
  bluetoothRig,
  CHALLENGE,
  connected,
  outcome,
  useFakeTimers,
} from '@acr3901-internal/testing/reader/rig';
import { tampered } from '@acr3901-internal/testing/reader/tampering';
import { describe, expect, test, vi } from 'vitest';

const READ_PROTECTED = fromHex('00 B0 83 00 00');
const otherCard = () => watchedCard(isoCard({ protocol: 0 }));
const settle = () => new Promise(setImmediate);

/** Asks the card itself, behind the reader's back. */
const remembersPin = async (card) => toHex(await card.exchange(READ_PROTECTED)).endsWith('9000');

function heardBy(reader) {
  const heard = [];
  for (const name of ['cardInserted', 'cardRemoved']) reader.on(name, () => heard.push(name));
  return heard;
}

describe.each([
  [
    'a broken Bluetooth chain',
    'bluetooth',
    ({ simulator, card }) => {
      simulator.inject({ type: 'error', code: 3, skip: 1 });
      return card.transmit(echo(pattern(600)));
    },
  ],
  [
    'a USB time-out',
    'short',
    ({ simulator, card }) => {
      simulator.inject({ type: 'lose-reply' });
      return card.transmit(CHALLENGE, { timeout: 20 });
    },
  ],
])('after %s', (_, route, fail) => {
  async function verified() {
    const rig = await tampered(route);
    await verifyPin(rig.card, '1234', { reference: 0x80 });
    return rig;
  }

  test('disconnect cuts the power, so the PIN is forgotten', async () => {
    const rig = await verified();
    await expect(fail(rig)).rejects.toThrow();
    expect(await remembersPin(rig.inserted)).toBe(true);
    await rig.card.disconnect();
    expect(await remembersPin(rig.inserted)).toBe(false);
  });

  test('so does a disconnect that was already queued', async () => {
    const rig = await verified();
    await Promise.all([outcome(fail(rig)), rig.card.disconnect()]);
    expect(await remembersPin(rig.inserted)).toBe(false);
  });

  test('a newer Card is left alone, also one that is only queued', async () => {
    const rig = await verified();
    await outcome(fail(rig));
    const [newer] = await Promise.all([rig.reader.connect(), rig.card.disconnect()]);
    await rig.card.disconnect();
    expect((await newer.transmit(CHALLENGE)).sw).toBe(0x9000);
  });
});

test('a disconnect that the reader refuses says so, and can be repeated', async () => {
  const { card, simulator, reader } = await connected();
  simulator.inject({ type: 'error', code: 7 });
  expect((await outcome(card.disconnect())).code).toBe('READER_ERROR');
  expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
  await card.disconnect();
  expect(await reader.presence()).toBe('present');
});

test('disconnect makes no new link, but uses one that another call has made', async () => {
  const { card, simulator, reader, count } = await connected();
  simulator.dropLink();
  await nextEvent(reader, 'disconnected');
  await card.disconnect();
  expect([count('connect'), await reader.presence()]).toEqual([1, 'powered']);
  await card.disconnect();
  expect(await reader.presence()).toBe('present');
});

test('a spent Card sends nothing, and waits for nobody, to disconnect', async () => {
  const { card, reader, inserted, commands } = await connected();
  const newer = await card.reset();
  const held = inserted.holdNext();
  const busy = newer.transmit(CHALLENGE);
  await held.reached;
  await card.disconnect();
  held.release();
  await busy;
  await newer.disconnect();
  commands.length = 0;
  await reader.close();
  expect(commands).toEqual([]);
});

describe('a stale 50 02 during a USB power-on', () => {
  async function crossed(times = 1) {
    const rig = await tampered('short');
    await rig.card.disconnect();
    const stale = (packet) => {
      rig.listeners.interrupt(fromHex('50 02'));
      return [packet];
    };
    const stalePerPowerOn = (packet) => {
      if (packet[0] !== 0x62 || times-- > 1) rig.commands.push(stalePerPowerOn);
      return packet[0] === 0x62 ? stale(packet) : [packet];
    };
    rig.commands.push(stalePerPowerOn);
    return { ...rig, heard: heardBy(rig.reader) };
  }

  test.each([0, 400])('is found out, with a power-on that takes %i ms', async (ms) => {
    const { reader, simulator, heard } = await crossed();
    simulator.inject({ type: 'delay', ms });
    expect((await (await reader.connect()).transmit(CHALLENGE)).sw).toBe(0x9000);
    expect(heard).toEqual([]);
  });

  test('cannot keep a call going for ever', async () => {
    const { reader } = await crossed(3);
    expect((await outcome(reader.connect())).code).toBe('CARD_REMOVED');
  });
});

describe('a notice of sleep', () => {
  test('that crosses the power-on does not stop waitForCard, and close cuts the power', async () => {
    const { simulator, open, commands } = bluetoothRig();
    const reader = await open();
    simulator.sleep();
    const card = await reader.waitForCard();
    expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
    await reader.close();
    expect(commands.at(-1)).toBe('powerOff');
  });

  test('that crosses the power-on of a reset does not stop it', async () => {
    const trace = ({ summary }) => summary === 'powerOn' && armed-- > 0 && rig.simulator.sleep();
    let armed = 0;
    const rig = await connected({}, { trace });
    armed = 1;
    expect((await (await rig.card.reset()).transmit(CHALLENGE)).sw).toBe(0x9000);
  });

  test('that comes after the power-on still leaves close to cut the power', async () => {
    const { card, reader, listeners, inserted } = await connected();
    await verifyPin(card, '1234', { reference: 0x80 });
    listeners.status(fromHex('50 04'));
    expect(await outcome(card.transmit(CHALLENGE))).toMatchObject({ reason: 'sleep' });
    await reader.close();
    expect(await remembersPin(inserted)).toBe(false);
  });
});

describe.each(['bluetooth', 'short', 'tpdu'])('a swap just before connect, over %s', (route) => {
  test.each([true, false])('gives the new card (the old one was live: %s)', async (live) => {
    const { simulator, reader, card } = await tampered(route);
    if (!live) await card.disconnect();
    const other = otherCard();
    simulator.remove();
    simulator.insert(other);
    const next = await reader.connect();
    expect(toHex(next.atr)).toBe(toHex(other.atr));
    expect((await next.transmit(CHALLENGE)).sw).toBe(0x9000);
  });
});

test('connect asks after a live card, so a swap whose notifications are lost gives the new one', async () => {
  const { simulator, reader, card, statuses } = await tampered('bluetooth');
  expect(await reader.connect()).toBe(card);
  statuses.push(
    () => [],
    () => [],
  );
  simulator.insert(otherCard());
  expect((await reader.connect()).protocol).toBe(0);
});

test('so does the swap of a memory card that gave no ATR', async () => {
  const { simulator, reader, statuses } = await tampered('bluetooth');
  simulator.insert(memoryChip('AT24C02'));
  await nextEvent(reader, 'cardInserted');
  const card = await reader.connect({ memoryCard: true });
  expect(await reader.connect({ memoryCard: true })).toBe(card);
  await card.transmit('FF A4 00 00 01 01');
  expect(await reader.connect({ memoryCard: true })).toBe(card);
  statuses.push(
    () => [],
    () => [],
  );
  simulator.insert(otherCard());
  expect((await reader.connect({ memoryCard: true })).atr).toEqual(otherCard().atr);
  expect((await outcome(card.transmit('FF A4 00 00 01 01'))).code).toBe('CARD_REMOVED');
});

test.each([false, true])(
  'a card that goes in after a failed power-on connects (memoryCard: %s)',
  async (memoryCard) => {
    const rig = bluetoothRig({ card: null });
    const trace = ({ layer, summary }) =>
      layer === 'frame' && summary === 'error' && rig.simulator.insert(otherCard());
    const reader = await rig.open({ trace });
    expect((await reader.connect({ memoryCard })).atr).toEqual(otherCard().atr);
  },
);

test('over Bluetooth, a caller can choose the protocol and speed first thing after the ATR', async () => {
  const { open, commands } = bluetoothRig();
  const card = await (await open()).connect({ negotiate: false });
  const slow = { protocol: 0, fiDi: 0x11, inverse: false, guardTime: 2, wi: 10, clockStop: 0 };
  expect([await card.setParameters(slow), card.protocol]).toEqual([slow, 0]);
  expect(commands.slice(2)).toEqual(['powerOn', 'setParameters']);
  const old = await (await bluetoothRig({ firmware: 'V1.08' }).open()).connect();
  expect((await outcome(old.setParameters(slow))).code).toBe('UNSUPPORTED');
});

test('an unknown event is refused by name', async () => {
  const reader = await bluetoothRig().open();
  expect(() => reader.on('card', () => {})).toThrow(/no event "card".*cardInserted/);
});

describe('a removal during a Bluetooth power-on whose reply is slow', () => {
  async function pulled() {
    useFakeTimers();
    const { simulator, open } = bluetoothRig();
    const reader = await open();
    simulator.inject({ type: 'delay', ms: 2000 });
    const settled = vi.fn();
    outcome(reader.connect()).then(settled);
    await vi.advanceTimersByTimeAsync(1);
    simulator.remove();
    return { simulator, settled };
  }

  test('ends the call without that reply', async () => {
    const { settled } = await pulled();
    await vi.advanceTimersByTimeAsync(300);
    expect(settled.mock.calls).toMatchObject([[{ code: 'NO_CARD' }]]);
  });

  test('does not, if a card is in again at once', async () => {
    const { simulator, settled } = await pulled();
    simulator.insert(otherCard());
    await vi.advanceTimersByTimeAsync(3000);
    expect(settled.mock.calls).toEqual([[{ code: 'none' }]]);
  });
});

test('a hardware error during a power-on is not answered with another', async () => {
  const { reader, card, commands, listeners } = await tampered('short');
  await card.disconnect();
  const later = vi.fn((packet) => [packet]);
  commands.push(() => listeners.interrupt(fromHex('51 00 00 01')) ?? [], later);
  expect((await outcome(reader.connect())).message).toContain('overcurrent');
  await settle();
  expect(later).not.toHaveBeenCalled();
});

test.each([
  ['removed', ({ simulator }) => simulator.remove()],
  ['link-lost', ({ simulator }) => simulator.dropLink()],
  ['unpowered', ({ card }) => card.disconnect()],
])('a spent Card gives the reason %s', async (reason, spend) => {
  const rig = await connected();
  await spend(rig);
  await settle();
  expect(await outcome(rig.card.transmit(CHALLENGE))).toMatchObject({
    code: 'CARD_REMOVED',
    reason,
    remedy: 'Connect to the card again.',
  });
});

test('a removal ends a USB power-off whose reply never comes', async () => {
  const { simulator, card } = await tampered('short');
  useFakeTimers();
  simulator.inject({ type: 'lose-command' });
  const settled = vi.fn();
  outcome(card.disconnect()).then(settled);
  await vi.advanceTimersByTimeAsync(1);
  simulator.remove();
  await vi.advanceTimersByTimeAsync(300);
  expect(settled.mock.calls).toEqual([[{ code: 'none' }]]);
});

import { fromHex, toHex } from '@acr3901/codec';
import { verifyPin } from '@acr3901/iso7816';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { CHALLENGE, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { held, tampered } from '@acr3901-internal/testing/reader/tampering';
import { describe, expect, test, vi } from 'vitest';

async function traced(cardName, route = 'bluetooth', traceSecrets = false) {
  const events = [];
  const simulator = new SimulatedReader({ card: createCard(cardName) });
  const options = { trace: (event) => events.push(event), traceSecrets };
  const reader = await (route === 'bluetooth'
    ? openBluetooth(simulator, options)
    : openUsb(simulator.usb(route), options));
  return { reader, events, text: () => JSON.stringify(events) };
}

test('shows a command at each layer', async () => {
  const { reader, events } = await traced('iso');
  const card = await reader.connect();
  events.length = 0;
  await card.transmit(CHALLENGE);
  expect(events.map(({ layer, direction }) => `${layer} ${direction}`)).toEqual([
    'apdu out',
    'frame out',
    'packet out',
    'packet in',
    'frame in',
    'apdu in',
  ]);
  expect(events[1]).toEqual({
    time: expect.any(Number),
    layer: 'frame',
    direction: 'out',
    summary: 'apdu',
    length: 9,
    hex: '6F 06 00 00 84 00 00 08 E5',
    redacted: false,
  });
});

test('hides the handshake, the key rewrite, and their ciphertext', async () => {
  const { reader, events } = await traced('iso');
  await reader.rewriteMasterKey('AB'.repeat(16), { consent: true, backup: () => {} });
  expect(events.length).toBeGreaterThan(20);
  expect(events.filter(({ hex }) => hex.length > 5)).toEqual([]);
});

test.each(['bluetooth', 'short', 'tpdu'])('hides a PIN over %s, unless asked', async (route) => {
  for (const asked of [false, true]) {
    const { reader, events, text } = await traced('iso', route, asked);
    const card = await reader.connect();
    events.length = 0;
    await verifyPin(card, '1234', { reference: 0x80 });
    expect(text().includes('31 32 33 34')).toBe(asked);
    expect(events.at(-1).hex).toBe('90 00');
    if (!asked) expect(events.filter(({ layer, hex }) => layer === 'packet' && hex)).toEqual([]);
  }
});

test.each([
  [6, 'FF B0 00 20 04', false],
  [6, 'FF B1 00 00 04', true],
  [6, 'FF D2 00 01 03 11 22 33', true],
  [5, 'FF B0 03 F0 0E', false],
  [5, 'FF B0 03 F0 0F', true],
  [5, 'FF D0 03 FE 02 11 22', true],
  [2, 'FF B1 00 00 04', false],
  [3, 'FF D3 00 31 03 11 22 33', true],
  [4, 'FF B1 00 40 08', true],
  [9, 'FF B0 00 0A 02', true],
])('on memory card type %i, %s is hidden: %s', async (type, apdu, hidden) => {
  const { reader, events } = await traced('SLE4442');
  const card = await reader.connect();
  await card.exchange(fromHex(`FF A4 00 00 01 ${toHex([type])}`));
  events.length = 0;
  await card.exchange(fromHex(apdu));
  expect(
    events.filter(({ layer }) => layer !== 'apdu').map(({ redacted }) => redacted),
  ).not.toContain(!hidden);
  expect(events[0].hex).toBe(hidden ? apdu.slice(0, 11) : apdu);
});

describe.each(['bluetooth', 'extended', 'tpdu'])('over %s', (route) => {
  const DATA = fromHex('5E C2 E7 5E C2 E7');
  // A short Le makes the card answer 61xx.
  const ECHO = `80 EE 00 00 06 ${toHex(DATA)} 02`;

  test.each([
    ['exchange', (card) => card.exchange(fromHex(ECHO), { secret: true })],
    ['transmit', (card) => card.transmit(ECHO, { secret: true })],
    [
      'transaction',
      (card) =>
        card.transaction((unit) => unit.exchange(fromHex(ECHO), { secret: false }), {
          secret: true,
        }),
    ],
    [
      'nested',
      (card) =>
        card.transaction((unit) => unit.transaction((inner) => inner.exchange(fromHex(ECHO))), {
          secret: true,
        }),
    ],
    ['INTERNAL AUTHENTICATE', (card) => card.transmit(`00 88 00 81 06 ${toHex(DATA)} 00`)],
  ])('a secret %s is hidden at every layer, and the next call is not', async (_, call) => {
    const { reader, events, text } = await traced('iso', route);
    const card = await reader.connect();
    events.length = 0;
    await call(card);
    expect(text()).not.toMatch(/5E C2|E7/);
    expect(events.filter(({ layer, redacted }) => layer !== 'apdu' && !redacted)).toEqual([]);
    events.length = 0;
    await card.transmit(ECHO);
    expect(events.filter(({ redacted }) => redacted)).toEqual([]);
  });

  test('the power-off after a PIN is shown', async () => {
    const { reader, events } = await traced('iso', route);
    await verifyPin(await reader.connect(), '1234', { reference: 0x80 });
    events.length = 0;
    await reader.close();
    expect(events[0].summary).toMatch(/powerOff/i);
    expect(events.filter(({ redacted }) => redacted)).toEqual([]);
  });
});

test('a copy of a secret answer that comes after its call is hidden too', async () => {
  const events = [];
  const { card, replies, listeners } = await tampered('bluetooth', {
    trace: (event) => events.push(event),
  });
  const reply = held();
  replies.push(reply.copy);
  await card.transmit(CHALLENGE, { secret: true });
  events.length = 0;
  reply.release(listeners.response);
  expect(events.map(({ hex }) => hex)).toEqual(['', '11']);
});

test('a personal exchange keeps its times, header, length and status, and a PIN no length', async () => {
  useFakeTimers();
  const { reader, events } = await traced('iso');
  const card = await reader.connect();
  await vi.advanceTimersByTimeAsync(1500);
  await card.exchange(fromHex(CHALLENGE), { secret: true });
  await card.exchange(fromHex('00 20 00 80 04 31323334'), { secret: true });
  await card.exchange(fromHex('31323334'));
  const shown = events.filter(({ layer }) => layer === 'apdu').slice(0, 5);
  expect(shown.map(({ time, hex, length }) => [time, hex, length])).toEqual([
    [1500, '00 84 00 00', 5],
    [1500, '90 00', 10],
    [1500, '00 20 00 80', undefined],
    [1500, '90 00', 2],
    [1500, '', undefined],
  ]);
});

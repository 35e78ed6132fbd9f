import { fromHex } from '@acr3901/codec';
import { echo, nextEvent, pattern } from '@acr3901-internal/testing/cards';
import { CHALLENGE, outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { flip, held, intact, tampered, twice } from '@acr3901-internal/testing/reader/tampering';
import { describe, expect, test, vi } from 'vitest';

describe('outcomeUnknown is true', () => {
  test.each([
    ['apdu', ({ card }, options) => card.exchange(fromHex(CHALLENGE), options)],
    ['escape', ({ reader }, options) => reader.setTxPower(0, options)],
  ])('after an abort from the trace of an %s', async (name, call) => {
    const controller = new AbortController();
    const rig = await tampered('short', {
      trace: ({ layer }) => layer === name && controller.abort(),
    });
    expect(await outcome(call(rig, controller))).toMatchObject({
      code: 'ABORTED',
      outcomeUnknown: true,
    });
  });

  test('if the card loses power between a command and its GET RESPONSE', async () => {
    const trace = ({ summary }) =>
      summary === 'response' && listeners.interrupt(fromHex('51 00 00 01'));
    const { card, listeners, inserted } = await tampered('short', { trace });
    expect(await outcome(card.transmit('80 EE 00 00 03 010203 01'))).toMatchObject({
      code: 'CARD_REMOVED',
      outcomeUnknown: true,
    });
    expect(inserted.seen).toHaveLength(1);
  });
});

describe('a pause', () => {
  test.each([
    ['between packets', 'bluetooth', { packetDelay: 5 }],
    ['between power cycles', 'short', {}],
  ])('%s does not outlive close', async (_, route, options) => {
    const { reader, card } = await tampered(route, options);
    useFakeTimers();
    const reset = outcome(card.reset());
    await vi.advanceTimersByTimeAsync(1);
    await reader.close();
    expect((await reset).code).toBe('DISCONNECTED');
    await vi.advanceTimersByTimeAsync(0);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('in which a call times out is not followed by the rest of that call', async () => {
    const { reader, card } = await tampered('short');
    useFakeTimers();
    const reset = outcome(card.reset({ timeout: 5 }));
    await vi.advanceTimersByTimeAsync(100);
    expect([(await reset).code, await reader.presence()]).toEqual(['TIMEOUT', 'present']);
  });
});

describe('over Bluetooth', () => {
  test('a copy of the last reply is dropped', async () => {
    const { card, replies } = await tampered('bluetooth');
    replies.push(twice);
    await card.transmit(CHALLENGE);
    expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
  });

  test('any other reply too many ends the link', async () => {
    const { reader, card, replies, listeners } = await tampered('bluetooth');
    const first = held();
    replies.push(first.copy);
    await card.transmit(CHALLENGE);
    await card.transmit(CHALLENGE);
    const lost = nextEvent(reader, 'disconnected');
    first.release(listeners.response);
    expect((await lost).cause.code).toBe('PROTOCOL');
  });
});

describe('over USB', () => {
  test('a reply that lacks a packet does not swallow the next', async () => {
    const { reader, card, replies } = await tampered('short');
    replies.push(intact, () => []);
    const lacking = card.transmit(echo(pattern(200)), { timeout: 20 });
    expect((await outcome(lacking)).code).toBe('TIMEOUT');
    expect(await reader.presence({ timeout: 1000 })).toBe('powered');
  });

  test('bytes left over after a reply do not spoil the next', async () => {
    const { card, replies } = await tampered('short');
    replies.push(intact, twice);
    await card.transmit(echo(pattern(56)));
    expect((await card.transmit(CHALLENGE, { timeout: 1000 })).sw).toBe(0x9000);
  });

  test('a part of a chained response is not skipped in silence', async () => {
    const { card, commands } = await tampered('extended');
    // Four parts of the command, and then the first request for more.
    commands.push(intact, intact, intact, intact, twice);
    expect(await outcome(card.transmit(echo(pattern(900))))).toMatchObject({
      code: 'PROTOCOL',
      outcomeUnknown: true,
    });
  });

  test('a reply of the wrong type ends the Card, whatever the call', async () => {
    const { reader, card, commands, inserted } = await tampered('short');
    // GetSlotStatus becomes IccPowerOn.
    commands.push(flip(0x07, 0));
    expect((await outcome(reader.presence())).code).toBe('PROTOCOL');
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
    expect(inserted.seen).toEqual([]);
  });

  test('a damaged notification does not swallow the next', async () => {
    const { simulator, reader, listeners } = await tampered('short');
    const removed = vi.fn();
    reader.on('cardRemoved', removed);
    listeners.interrupt(fromHex('51 03'));
    simulator.remove();
    await new Promise(setImmediate);
    expect(removed).toHaveBeenCalledOnce();
  });
});

import { toHex } from '@acr3901/codec';
import { openReader } from '@acr3901/reader';
import { expect, test, vi } from 'vitest';
import { CHALLENGE, outcome } from './rig.js';

/** A card over the least that someone else's Slot may be. */
async function cardOver(exchange) {
  const slot = {
    id: 'mine',
    closed: new Promise(() => {}),
    close: vi.fn(async () => {}),
    subscribe: () => {},
    powerOn: async () => ({ atr: Buffer.from('3B00', 'hex') }),
    exchange: vi.fn(exchange),
  };
  return { slot, card: await (await openReader({ connect: async () => slot })).connect() };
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

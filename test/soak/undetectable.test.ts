import { fromHex, toHex } from '@acr3901/codec';
import { isoCard, memoryChip } from '@acr3901/simulator';
import { echo, pattern, watchedCard } from '@acr3901-internal/testing/cards';
import { Random } from '@acr3901-internal/testing/random';
import { outcome } from '@acr3901-internal/testing/reader/rig';
import { flip, held, intact, tampered, twice } from '@acr3901-internal/testing/reader/tampering';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

// Each test shows harm that the protocol gives no means to prevent.

const [ONE, TWO] = [echo(Uint8Array.of(1)), echo(Uint8Array.of(2))];
const settle = () => new Promise(setImmediate);

describe('Bluetooth', () => {
  test('command doubled: an APDU that fits one packet runs twice', async () => {
    const { card, commands, inserted } = await tampered('bluetooth');
    commands.push(twice);
    await card.exchange(ONE);
    await settle();
    expect(inserted.seen).toEqual([toHex(ONE), toHex(ONE)]);
  });

  test('command doubled: a late copy of a power-on lets an APDU reach a swapped card', async () => {
    const { simulator, card, commands } = await tampered('bluetooth');
    const [powerOn, next] = [held(), watchedCard()];
    commands.push(intact, powerOn.copy);
    const fresh = await card.reset();
    commands.push((apdu) => {
      simulator.insert(next);
      return powerOn.release((copy) => [copy, apdu]);
    });
    expect((await outcome(fresh.exchange(ONE))).outcomeUnknown).toBe(true);
    await settle();
    expect(next.seen).toEqual([toHex(ONE)]);
  });

  test('reply doubled: the copy answers the next APDU', async () => {
    const { card, commands, replies, listeners } = await tampered('bluetooth');
    const reply = held();
    replies.push(reply.copy);
    await card.exchange(ONE);
    commands.push(() => []);
    const second = card.exchange(TWO);
    await settle();
    reply.release(listeners.response);
    expect(toHex(await second)).toBe('019000');
  });

  test('checksum kept: about one such change in 256 passes the inner checksum too', async () => {
    const random = new Random(1);
    const seeded = vi
      .spyOn(crypto, 'getRandomValues')
      .mockImplementation((bytes) => random.fill(bytes));
    onTestFinished(() => seeded.mockRestore());
    const { reader, replies } = await tampered('bluetooth');
    const data = pattern(40);
    let reply = { data };
    // Each failure brings a new link, and so a new key.
    for (let tries = 0; tries < 2000 && toHex(reply.data ?? data) === toHex(data); tries++) {
      const card = await reader.connect();
      replies.push(intact, flip(1, 1, 2));
      reply = await card.transmit(echo(data)).catch((error) => error);
      await settle();
    }
    expect(reply.data).toHaveLength(40);
    expect(reply.data).not.toEqual(data);
  });
});

describe('USB', () => {
  test.each([
    ['short', 1, 2],
    ['extended', 1, 2],
    ['tpdu', 0, 2],
    ['tpdu', 1, 1],
  ])('command doubled: at %s level a T=%i card runs it %i times', async (level, protocol, runs) => {
    const { card, commands, inserted } = await tampered(level, { card: isoCard({ protocol }) });
    commands.push(twice);
    await card.exchange(ONE);
    await settle();
    expect(inserted.seen).toHaveLength(runs);
  });

  test('reply packet doubled: the copy passes for the next 64 bytes', async () => {
    const { card, replies } = await tampered('short');
    replies.push(intact, twice);
    const reply = await card.exchange(echo(pattern(200)));
    expect(reply.subarray(118, 182)).toEqual(reply.subarray(54, 118));
  });

  test('damage: it reaches the card, or the caller', async () => {
    const { card, commands, replies } = await tampered('short');
    commands.push(flip(0x10, 15));
    replies.push(flip(0x20, 10));
    expect(toHex(await card.exchange(ONE))).toBe('319000');
  });

  test('damage: an APDU becomes a power-on, and the ATR passes for its reply', async () => {
    const { card, commands } = await tampered('short');
    commands.push(flip(0x6f ^ 0x62, 0));
    expect(await card.exchange(ONE)).toEqual(card.atr);
  });

  test("damage: an ATR's garbled block size fails long APDUs, until a reset", async () => {
    const atr = fromHex('3B 82 81 71 20 45 01 43 05 50');
    const { card, replies } = await tampered('tpdu', { card: isoCard({ protocol: 1, atr }) });
    replies.push(intact, flip(0x20 ^ 0xea, 14));
    const misled = await card.reset();
    const long = echo(pattern(40));
    expect(toHex(misled.atr)).toBe('3B828171EA4501430550');
    expect((await outcome(misled.transmit(long))).code).toBe('PROTOCOL');
    expect((await outcome(misled.transmit(long))).code).toBe('PROTOCOL');
    expect((await (await misled.reset()).transmit(long)).data).toEqual(pattern(40));
  });
});

describe.each(['bluetooth', 'short'])('a swap that is not announced, over %s', (route) => {
  async function swapped(next) {
    const rig = await tampered(route);
    rig.statuses.push(...Array(2).fill(() => []));
    rig.simulator.insert(next);
    return rig.card;
  }

  test('lets no ISO APDU through, since the new card has no power', async () => {
    const next = watchedCard();
    expect((await outcome((await swapped(next)).exchange(ONE))).code).toBe('READER_ERROR');
    expect(next.seen).toEqual([]);
  });

  test("lets a memory card's type selection through, since that powers the card", async () => {
    const next = watchedCard(memoryChip('SLE4442'));
    await (await swapped(next)).exchange(fromHex('FF A4 00 00 01 06'));
    expect(next.seen).toEqual(['FFA400000106']);
  });
});

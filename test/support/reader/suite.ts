import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { readBinary, readRecords, select, verifyPin } from '@acr3901/iso7816';
import { openMemoryCard } from '@acr3901/memory-cards';
import type { Reader } from '@acr3901/reader';
import { isoCard, memoryChip, SimulatedReader } from '@acr3901/simulator';
import { expect, onTestFinished, test } from 'vitest';
import { echo, nextEvent, pattern, watchedCard } from '../cards.js';

/**
 * What a Reader does on every route. `open` puts the simulator behind the route; `extended` says
 * whether the route carries extended APDUs.
 */
export function readerSuite(
  open: (simulator: SimulatedReader) => Promise<Reader>,
  { extended = true } = {},
) {
  async function start(card?) {
    const simulator = new SimulatedReader({ card });
    const reader = await open(simulator);
    onTestFinished(() => reader.close());
    return { simulator, reader };
  }

  test.each([0, 1] as const)(
    'reads files, records and a PIN-protected file on T=%i',
    async (protocol) => {
      const inserted = isoCard({ protocol });
      const { reader } = await start(inserted);
      const card = await reader.connect();
      expect(toHex(card.atr)).toBe(toHex(inserted.atr));
      expect(card.protocol).toBe(protocol);
      expect(await reader.connect()).toBe(card);

      expect(toHex(await select(card, { file: 0x0101 }))).toBe('6F0B8002040082010183020101');
      const text = await readBinary(card);
      expect(text).toHaveLength(1024);
      expect(new TextDecoder().decode(text)).toMatch(/^Hello from/);
      expect(await readRecords(card, { sfi: 2 })).toHaveLength(2);

      await select(card, { file: 0x0103 });
      await expect(readBinary(card)).rejects.toMatchObject({ code: 'CARD_STATUS', sw: 0x6982 });
      await verifyPin(card, '1234', { reference: 0x80 });
      expect(new TextDecoder().decode(await readBinary(card))).toBe('Behind the PIN.');
    },
  );

  test.each([0, 1] as const)('carries the longest short APDU on T=%i', async (protocol) => {
    const card = await (await start(isoCard({ protocol }))).reader.connect();
    expect(echo(pattern(255))).toHaveLength(261);
    expect(await card.transmit(echo(pattern(255)))).toEqual({ data: pattern(255), sw: 0x9000 });
  });

  test(
    extended ? 'carries extended APDUs' : 'refuses extended APDUs, naming the limit',
    async () => {
      const inserted = watchedCard();
      const card = await (await start(inserted)).reader.connect();
      const sent = card.transmit(echo(pattern(1500)));
      if (extended) expect(await sent).toEqual({ data: pattern(1500), sw: 0x9000 });
      else
        await expect(sent).rejects.toMatchObject({
          code: 'UNSUPPORTED',
          message: expect.stringContaining('261'),
        });
      expect(inserted.seen).toHaveLength(extended ? 1 : 0);
      expect((await card.transmit('00 84 00 00 08')).data).toHaveLength(8);
    },
  );

  test('exchange leaves 61xx to the caller', async () => {
    const card = await (await start(isoCard({ protocol: 0 }))).reader.connect();
    expect(toHex(await card.exchange(fromHex('80 EE 00 00 02 AA BB')))).toBe('6102');
  });

  test('runs concurrent calls in order, and each 61xx sequence as a unit', async () => {
    const inserted = watchedCard(isoCard({ protocol: 0 }));
    const card = await (await start(inserted)).reader.connect();
    const replies = await Promise.all([1, 2, 3].map((n) => card.transmit(echo(Uint8Array.of(n)))));
    expect(replies.map(({ data }) => data[0])).toEqual([1, 2, 3]);
    expect(inserted.seen).toEqual([1, 2, 3].flatMap((n) => [`80EE0000010${n}`, '00C0000001']));
  });

  test('a transaction keeps other callers out', async () => {
    const inserted = watchedCard();
    const card = await (await start(inserted)).reader.connect();
    const mark = (n) => concatBytes(fromHex('00 CA 00'), [n, 1]);
    await Promise.all([
      card.transaction(async (channel) => {
        await channel.exchange(mark(1));
        await new Promise((resolve) => setTimeout(resolve, 20));
        await channel.transmit(mark(2));
      }),
      card.exchange(mark(3)),
    ]);
    expect(inserted.seen).toEqual(['00CA000101', '00CA000201', '00CA000301']);
  });

  test.each(['reset', 'disconnect'])(
    '%s ends the handle and makes the card forget its PIN',
    async (how) => {
      const { reader } = await start(isoCard());
      const card = await reader.connect();
      await verifyPin(card, '1234', { reference: 0x80 });
      const next = (await card[how]()) ?? (await reader.connect());
      expect(next).not.toBe(card);
      await expect(card.transmit('00 84 00 00 08')).rejects.toMatchObject({ code: 'CARD_REMOVED' });
      expect((await next.transmit('00 B0 83 00 00')).sw).toBe(0x6982);
    },
  );

  test('follows insertion and removal', async () => {
    const { simulator, reader } = await start();
    expect(await reader.presence()).toBe('absent');
    await expect(reader.connect()).rejects.toMatchObject({ code: 'NO_CARD' });

    const waiting = reader.waitForCard();
    const inserted = nextEvent(reader, 'cardInserted');
    simulator.insert(isoCard());
    const [card] = await Promise.all([waiting, inserted]);
    expect(await reader.presence()).toBe('powered');

    const removed = nextEvent(reader, 'cardRemoved');
    simulator.remove();
    await removed;
    await expect(card.transmit('00 84 00 00 08')).rejects.toMatchObject({ code: 'CARD_REMOVED' });
  });

  test('an abort rejects at once, and the late reply answers nothing else', async () => {
    const inserted = watchedCard();
    const card = await (await start(inserted)).reader.connect();
    const controller = new AbortController();
    const held = inserted.holdNext();
    const first = card.transmit(echo(Uint8Array.of(1)), { signal: controller.signal });
    const second = card.transmit(echo(Uint8Array.of(2)));
    await held.reached;
    controller.abort();
    await expect(first).rejects.toMatchObject({ code: 'ABORTED', outcomeUnknown: true });
    held.release();
    expect((await second).data).toEqual(Uint8Array.of(2));
    expect(inserted.seen).toHaveLength(2);
  });

  test('a time-out ends the Card, and the APDU is not sent again', async () => {
    const inserted = watchedCard();
    const { reader } = await start(inserted);
    const card = await reader.connect();
    const held = inserted.holdNext();
    await expect(card.exchange(echo(Uint8Array.of(1)), { timeout: 300 })).rejects.toMatchObject({
      code: 'TIMEOUT',
      outcomeUnknown: true,
    });
    await held.reached;
    held.release();
    await expect(card.transmit('00 84 00 00 08')).rejects.toMatchObject({ code: 'CARD_REMOVED' });
    const next = await reader.connect();
    expect((await next.transmit(echo(Uint8Array.of(2)))).data).toEqual(Uint8Array.of(2));
    expect(inserted.seen).toEqual(['80EE0000010100', '80EE0000010200']);
  });

  test('runs escapes without a card', async () => {
    const { reader } = await start();
    expect(await reader.firmwareVersion()).toBe('V1.23');
    await reader.setTxPower(-6);
    expect(await reader.txPower()).toBe(-6);
    expect(toHex(await reader.escape(fromHex('09 00')))).toBe('890102');
  });

  test('reads and writes a memory card', async () => {
    const chip = memoryChip('SLE4442');
    const card = await (await start(chip)).reader.connect({ memoryCard: true });
    const memory = await openMemoryCard(card, 'SLE4442');
    await memory.presentCode(fromHex('FF FF FF'));
    await memory.write(0x40, pattern(40));
    expect(chip.memory.slice(0x40, 0x68)).toEqual(pattern(40));
    expect(await memory.read(0, 256)).toEqual(chip.memory);
  });

  test('after close every call is DISCONNECTED', async () => {
    const { reader } = await start(isoCard());
    const card = await reader.connect();
    await reader.close();
    await expect(reader.presence()).rejects.toMatchObject({ code: 'DISCONNECTED' });
    await expect(card.transmit('00 84 00 00 08')).rejects.toMatchObject({ code: 'DISCONNECTED' });
  });
}

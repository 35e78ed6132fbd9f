import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { openUsb } from '@acr3901/reader';
import { isoCard, memoryChip, SimulatedReader } from '@acr3901/simulator';
import { echo, nextEvent, pattern, watchedCard } from '@acr3901-internal/testing/cards';
import { CHALLENGE, outcome } from '@acr3901-internal/testing/reader/rig';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';

/** `sent` lists the host's messages without length, slot and bSeq. */
async function usbRig(
  level,
  { card = watchedCard(), line, features, faults = [], ...options } = {},
) {
  const simulator = new SimulatedReader({ card });
  for (const fault of faults) simulator.inject(fault);
  const sent = [];
  const seqs = [];
  const listeners = {};
  const connect = async () => {
    const link = await simulator.usb(level, line).connect();
    if (features !== undefined) new DataView(link.descriptor.buffer).setUint32(40, features, true);
    return {
      ...link,
      write(message) {
        sent.push(`${toHex(message.subarray(0, 1))} ${toHex(message.subarray(7, 24))}`);
        seqs.push(message[6]);
        return link.write(message);
      },
      subscribe(to, listener) {
        listeners[to] = listener;
        return link.subscribe(to, listener);
      },
    };
  };
  const reader = await openUsb({ connect }, options);
  onTestFinished(() => reader.close());
  return { simulator, reader, sent, seqs, listeners, inserted: card };
}

describe('bringing a card up', () => {
  const parameters = '61 0100009610004500FE00';
  test.each([
    ['short', undefined, ['62 000000', parameters]],
    ['extended', undefined, ['62 000000', parameters]],
    ['tpdu', undefined, ['62 030000', '6F 000000FF119678', parameters, '6F 00000000C101FE3E']],
    ['short', 0x20078, ['62 000000', '6C 000000']],
    ['short', 0x70000, ['62 000000', parameters]],
  ])('follows the %s descriptor (features: %s)', async (level, features, messages) => {
    const { reader, sent } = await usbRig(level, { features });
    await reader.connect();
    expect(sent).toEqual(['65 000000', ...messages]);
  });

  test('refuses character level', async () => {
    expect((await outcome(usbRig('short', { features: 0x30 }))).code).toBe('UNSUPPORTED');
  });

  test('outlasts a reader that is silent at first', async () => {
    const { seqs } = await usbRig('short', {
      timeout: 800,
      faults: [{ type: 'lose-command' }, { type: 'lose-command' }],
    });
    expect(seqs).toEqual([0, 1, 2]);
  });

  test('steps the voltage up where the reader does not choose, and obeys the caller', async () => {
    const { reader, simulator, sent } = await usbRig('tpdu', { card: isoCard({ protocol: 0 }) });
    for (const skip of [0, 2]) simulator.inject({ type: 'error', code: 0xfe, skip });
    await (await reader.connect()).disconnect();
    await (await reader.connect({ voltage: 3 })).disconnect();
    expect(sent.filter((message) => message.startsWith('62'))).toEqual([
      '62 030000',
      '62 020000',
      '62 010000',
      '62 020000',
    ]);
    expect((await outcome(reader.connect({ voltage: 12 }))).code).toBe('INVALID_ARGUMENT');
  });

  test.each([
    ['short', 0xfe, ['62', '61', '63', '62', '61'], 0x11],
    ['short', 0x0a, ['62', '61'], 0x11],
    ['tpdu', 0xfe, ['62', '6F', '63', '62', '61', '6F'], 0x11],
  ])(
    'at the %s level, recovers from error %i in the negotiation',
    async (level, code, types, fiDi) => {
      const { reader, simulator, sent } = await usbRig(level);
      simulator.inject({ type: 'error', code, skip: 1 });
      const card = await reader.connect();
      expect(sent.slice(1).map((message) => message.slice(0, 2))).toEqual(types);
      expect((await card.getParameters()).fiDi).toBe(fiDi);
      expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
    },
  );

  test.each(['short', 'extended', 'tpdu'])(
    'a mute memory card is usable at the %s level',
    async (level) => {
      const { reader } = await usbRig(level, { card: memoryChip('AT24C02', { mute: true }) });
      expect(await outcome(reader.connect())).toMatchObject({
        code: 'READER_ERROR',
        readerCode: 0xfe,
      });
      expect(
        (await (await reader.connect({ memoryCard: true })).transmit('FF A4 00 00 01 01')).sw,
      ).toBe(0x9000);
    },
  );
});

test('gets, sets and resets parameters', async () => {
  const card = await (await usbRig('short')).reader.connect();
  const slower = { ...(await card.getParameters()), fiDi: 0x13 };
  expect(slower).toMatchObject({ protocol: 1, ifsc: 254, bwi: 4, cwi: 5 });
  expect(await card.setParameters(slower)).toEqual(slower);
  expect((await outcome(card.setParameters({ ...slower, bwi: 10 }))).code).toBe('INVALID_ARGUMENT');
  expect(await card.resetParameters()).toMatchObject({ protocol: 0, fiDi: 0x11, wi: 10 });
});

test('T=0 at TPDU level adds P3, and refuses what it cannot carry', async () => {
  const { reader, inserted } = await usbRig('tpdu', {
    card: watchedCard(isoCard({ protocol: 0 })),
  });
  const card = await reader.connect();
  await card.transmit('80 30 00 00');
  expect(await outcome(card.transmit(echo(pattern(256))))).toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('255'),
  });
  expect(inserted.seen).toEqual(['8030000000']);
});

describe('replies', () => {
  /** Answers the next APDU by hand. `%` stands for its bSeq. */
  async function answeredWith(...transfers) {
    const { reader, simulator, listeners, seqs } = await usbRig('short');
    const card = await reader.connect();
    simulator.inject({ type: 'lose-command' });
    const call = card.exchange(fromHex(CHALLENGE)).then(toHex, (error) => error);
    await new Promise(setImmediate);
    for (const transfer of transfers)
      listeners.bulk(fromHex(transfer.replace('%', toHex([seqs.at(-1)]))));
    return call;
  }
  const garbage = '81 00000000 D4 D5 400038';

  test('may be padded, or follow garbage and empty reads', async () => {
    expect(await answeredWith(garbage, '', '80 02000000 00 % 008100 6127 0000')).toBe('6127');
  });

  test.each([
    ['no status word', ['80 00000000 00 % 00FE00'], 'PROTOCOL'],
    ['the wrong type', ['81 02000000 00 % 000000 9000'], 'PROTOCOL'],
    ['endless garbage', Array(10).fill(garbage), 'PROTOCOL'],
    ['a failure', ['80 00000000 00 % 40FD00'], 'READER_ERROR'],
    ['an empty slot', ['80 00000000 00 % 42FE00'], 'CARD_REMOVED'],
  ])('with %s are errors', async (_, transfers, code) => {
    expect((await answeredWith(...transfers)).code).toBe(code);
  });

  test('a failed status query with a mute card is a status', async () => {
    const { reader, simulator } = await usbRig('short', { card: null });
    simulator.inject({ type: 'error', code: 0xfe });
    expect(await reader.presence()).toBe('absent');
  });

  test('bSeq wraps', async () => {
    const { reader, seqs } = await usbRig('short');
    for (let i = 0; i < 257; i++) await reader.presence();
    expect(seqs.slice(-3)).toEqual([255, 0, 1]);
  });
});

describe('notifications', () => {
  test('one that is out of date is checked, and not announced', async () => {
    const { reader, listeners, sent } = await usbRig('short', { card: null });
    const inserted = [];
    reader.on('cardInserted', () => inserted.push(true));
    listeners.interrupt(fromHex('50 03'));
    await reader.firmwareVersion();
    expect([inserted, sent.slice(1, 2)]).toEqual([[], ['65 000000']]);
  });

  test('"changed and present" with a card up is a swap', async () => {
    const { reader, listeners } = await usbRig('short');
    const card = await reader.connect();
    listeners.interrupt(fromHex('50 03'));
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
  });

  test('a hardware error fails the pending call and ends the Card', async () => {
    const { reader, listeners, inserted } = await usbRig('short');
    const card = await reader.connect();
    const held = inserted.holdNext();
    const call = outcome(card.transmit(CHALLENGE));
    await held.reached;
    listeners.interrupt(fromHex('51 00 03 01'));
    expect((await call).message).toContain('overcurrent');
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
    held.release();
  });
});

test('an unplugged reader is opened again by the next call', async () => {
  const { reader, simulator } = await usbRig('extended');
  const card = await reader.connect();
  simulator.dropLink();
  await nextEvent(reader, 'disconnected');
  expect(await reader.connect()).not.toBe(card);
  expect(toHex(await reader.bluetoothAddress())).toBe('AABBCCDDEEFF');
  expect(
    (await Promise.all([reader.battery(), reader.randomNumber()].map(outcome))).map(
      ({ code }) => code,
    ),
  ).toEqual(['UNSUPPORTED', 'UNSUPPORTED']);
});

describe('T=1 at TPDU level', () => {
  test("puts the card's waiting time extension in bBWI", async () => {
    const { reader, sent } = await usbRig('tpdu', { line: { wtx: 9 } });
    await (await reader.connect()).transmit(CHALLENGE);
    expect(sent.at(-1)).toBe('6F 09000000E30109EB');
  });

  test('survives corruption and loss: the right answer or a typed error, and no APDU run twice', async () => {
    const mishap = (odds) =>
      fc.oneof(
        { weight: odds, arbitrary: fc.constant('none') },
        { weight: 1, arbitrary: fc.constantFrom('lose', 'truncate') },
        { weight: 1, arbitrary: fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })) },
      );
    const noise = fc.constantFrom(3, 8, 30).chain((odds) => fc.infiniteStream(mishap(odds)));
    const setup = fc.record({
      ifsc: fc.constantFrom(16, 32, 254),
      crc: fc.nat(1),
      wtx: fc.constantFrom(0, 2),
    });
    const tally = { answered: 0, failed: 0, mishaps: 0 };
    await fc.assert(
      fc.asyncProperty(
        setup,
        noise,
        fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 6, maxLength: 6 }),
        async ({ ifsc, crc, wtx }, mishaps, sizes) => {
          const line = (block) => {
            const { value } = mishaps.next();
            if (value === 'none') return block;
            tally.mishaps++;
            if (typeof value === 'string') return value === 'lose' ? undefined : block.slice(0, -1);
            return block.map((byte, i) => (i === value[0] % block.length ? byte ^ value[1] : byte));
          };
          const body = [0x80, 0x81, 0x71, ifsc, 0x45, crc];
          const atr = concatBytes([0x3b], body, [body.reduce((a, b) => a ^ b)]);
          const { reader, inserted } = await usbRig('tpdu', {
            card: watchedCard(isoCard({ atr })),
            line: { line, wtx },
          });
          const commands = sizes.map((size, n) => echo(pattern(size).fill(n, 0, 1)));
          for (const [n, command] of commands.entries()) {
            const reply = await (await reader.connect()).transmit(command).catch((error) => error);
            const runs = inserted.seen.filter((seen) => seen === toHex(command)).length;
            if (reply instanceof Error) {
              expect(reply).toMatchObject({
                name: 'Acr3901Error',
                code: 'PROTOCOL',
                outcomeUnknown: true,
              });
              tally.failed++;
            } else {
              expect([toHex(reply.data), reply.sw, runs]).toEqual([
                toHex(pattern(sizes[n]).fill(n, 0, 1)),
                0x9000,
                1,
              ]);
              tally.answered++;
            }
          }
          expect(new Set(inserted.seen).size).toBe(inserted.seen.length);
          expect(commands.map((command) => toHex(command))).toEqual(
            expect.arrayContaining(inserted.seen),
          );
        },
      ),
      { numRuns: 150 },
    );
    expect(tally.answered).toBeGreaterThan(tally.failed);
    expect(tally.failed).toBeGreaterThan(20);
    expect(tally.mishaps).toBeGreaterThan(1000);
  });
});

test('T=1 stays in step when the parameters are reset and set again', async () => {
  const card = await (await usbRig('tpdu')).reader.connect();
  await card.transmit(echo(Uint8Array.of(1)));
  const parameters = await card.getParameters();
  await card.resetParameters();
  await card.setParameters(parameters);
  expect((await card.transmit(echo(Uint8Array.of(2)))).data).toEqual(Uint8Array.of(2));
});

test('removal ends a power-on at once', async () => {
  const { reader, simulator } = await usbRig('short');
  simulator.inject({ type: 'lose-command' });
  const connecting = outcome(reader.connect());
  await new Promise(setImmediate);
  simulator.remove();
  expect((await connecting).code).toBe('NO_CARD');
});

describe('after a time-out', () => {
  async function timedOut(start = '') {
    const rig = await usbRig('short');
    const card = await rig.reader.connect();
    rig.simulator.inject({ type: 'lose-reply' });
    const call = outcome(card.exchange(fromHex(CHALLENGE), { timeout: 20 }));
    await new Promise(setImmediate);
    rig.listeners.bulk(fromHex(start.replace('%', toHex([rig.seqs.at(-1)]))));
    expect((await call).code).toBe('TIMEOUT');
    return rig;
  }

  test('the rest of a part-read reply is dropped', async () => {
    const { reader, listeners } = await timedOut('80 0C000000 00 % 000000');
    listeners.bulk(fromHex('FFFFFFFFFFFFFFFFFFFF 9000'));
    expect((await (await reader.connect()).transmit(CHALLENGE)).sw).toBe(0x9000);
  });

  test('a reply that never ends is given up', async () => {
    const { reader } = await timedOut('80 FF000000 00 % 000000');
    expect((await reader.connect()).protocol).toBe(1);
  });

  test('close still powers the card off', async () => {
    const { reader, sent } = await timedOut();
    await reader.close();
    expect(sent.at(-1)).toBe('63 000000');
  });
});

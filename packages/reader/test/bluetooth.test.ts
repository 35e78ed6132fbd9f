import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { isoCard, memoryChip } from '@acr3901/simulator';
import { echo, nextEvent, pattern } from '@acr3901-internal/testing/cards';
import { bluetoothRig, CHALLENGE, connected, outcome } from '@acr3901-internal/testing/reader/rig';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';

describe('cost', () => {
  test.each([
    [1, 8, ['challenge', 'proof', 'powerOn', 'setParameters']],
    [0, 7, ['challenge', 'proof', 'powerOn']],
  ])('a T=%i card is ready after %i GATT operations', async (protocol, operations, roundTrips) => {
    const { count, commands, log } = await connected({ card: isoCard({ protocol }) });
    expect(count('write') + count('read') + count('subscribe')).toBe(operations);
    expect(commands).toEqual(roundTrips);
    expect(
      log.filter((line, i) => line.startsWith('notify') && log[i - 1].startsWith('write')),
    ).toHaveLength(roundTrips.length);
  });

  test('every APDU takes the fewest packets that the protocol allows', async () => {
    const { card, log, count } = await connected();
    const packets = (length, overhead) =>
      Math.ceil((4 + 16 * Math.ceil((length + overhead) / 16)) / 20);
    for (let size = 1; size <= 255; size++) {
      log.length = 0;
      await card.transmit(echo(pattern(size)));
      expect([count('write'), count('notify')]).toEqual([
        packets(size + 6, 4),
        packets(size + 2, 4),
      ]);
    }
    expect(count('write')).toBe(14);
    log.length = 0;
    await card.transmit({ cla: 0, ins: 0xd6, p1: 0x81, p2: 0, data: pattern(593) });
    expect([count('write'), count('notify')]).toEqual([33, 3]);
  });

  test('the battery is subscribed to once someone listens, and again on a new link', async () => {
    const { reader, simulator, count } = await connected();
    expect(count('subscribe battery')).toBe(0);
    const states = [];
    reader.on('battery', ({ state }) => states.push(state));
    const low = nextEvent(reader, 'battery');
    simulator.setBattery(0x10);
    await low;
    expect(count('subscribe battery')).toBe(1);
    simulator.inject({ type: 'drop-link-before' });
    await outcome(reader.presence());
    await reader.presence();
    simulator.setBattery(0xff);
    await nextEvent(reader, 'battery');
    expect(states).toEqual(['low', 'usb']);
  });
});

test('replies may come in pieces of any size', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 19 }),
      fc.integer({ min: 1, max: 700 }),
      async (size, length) => {
        const split = (listener) => (value) => {
          for (let at = 0; at <= value.length; at += size) listener(value.slice(at, at + size));
        };
        const { card } = await connected({
          edit: (link) => ({
            ...link,
            subscribe: (to, listener) => link.subscribe(to, split(listener)),
          }),
        });
        expect((await card.transmit(echo(pattern(length)))).data).toEqual(pattern(length));
      },
    ),
    { numRuns: 25 },
  );
});

test('carries the longest extended APDU', async () => {
  const { card } = await connected();
  expect(toHex((await card.transmit(echo(pattern(65535)))).data)).toBe(toHex(pattern(65535)));
});

describe('firmware gates', () => {
  test('old firmware gets neither 61 nor 67', async () => {
    const { card, commands } = await connected({ firmware: 'V1.11' });
    expect(await outcome(card.transmit(echo(pattern(300))))).toMatchObject({ code: 'UNSUPPORTED' });
    await card.transmit(CHALLENGE);
    expect(commands.slice(2)).toEqual(['powerOn', 'apdu']);
  });

  test('with no readable version, the commands are tried', async () => {
    const edit = (link) => ({ ...link, read: () => Promise.reject(new Error('not permitted')) });
    const { card, commands } = await connected({ firmware: 'V1.11', edit });
    expect((await outcome(card.transmit(echo(pattern(300))))).code).toBe('UNSUPPORTED');
    expect(commands.slice(2)).toEqual(['powerOn', 'setParameters', 'apdu2']);
  });
});

describe('power-on', () => {
  test('refused parameters are tried once more at the default speed', async () => {
    const sent = [];
    const rig = bluetoothRig();
    const reader = await rig.open({
      trace: (event) =>
        event.layer === 'frame' && event.direction === 'out' && sent.push(event.hex),
    });
    rig.simulator.inject({ type: 'error', code: 5, skip: 1 });
    await reader.connect();
    expect(sent.slice(2).map((hex) => hex.slice(0, 14))).toEqual([
      '62 01 00 63',
      '61 09 00 01 96',
      '63 01 00 62',
      '62 01 00 63',
      '61 09 00 01 11',
    ]);
  });

  test('a second refusal fails a card that needs to be told its protocol', async () => {
    const rig = bluetoothRig({ card: isoCard({ atr: '3B 80 80 01 01' }) });
    const reader = await rig.open();
    for (const skip of [1, 4]) rig.simulator.inject({ type: 'error', code: 5, skip });
    expect(await outcome(reader.connect())).toMatchObject({ code: 'READER_ERROR', readerCode: 5 });
    expect((await reader.connect()).protocol).toBe(1);
  });

  test('a mute card is an error, unless it is a memory card', async () => {
    const reader = await bluetoothRig({ card: memoryChip('AT24C02', { mute: true }) }).open();
    expect(await outcome(reader.connect())).toMatchObject({ code: 'READER_ERROR', readerCode: 5 });
    const card = await reader.connect({ memoryCard: true });
    expect([card.atr.length, await reader.presence()]).toEqual([0, 'present']);
    expect((await card.transmit('FF A4 00 00 01 01')).sw).toBe(0x9000);
  });
});

describe('trust', () => {
  test.each(['plain-reply', 'corrupt-reply'])('a %s ends the link', async (type) => {
    const { simulator, reader, card, inserted, handshakes } = await connected();
    simulator.inject({ type });
    expect(await outcome(card.transmit(CHALLENGE))).toMatchObject({
      code: 'PROTOCOL',
      outcomeUnknown: true,
    });
    await reader.connect();
    expect([handshakes(), inserted.seen.length]).toEqual([2, 1]);
  });

  test('the inner checksum is checked too', async () => {
    let armed = false;
    // Two equal changes leave the outer checksum right.
    const tamper = (value) =>
      value.map((byte, i) => (armed && (i === 5 || i === 6) ? byte ^ 1 : byte));
    const { card } = await connected({
      edit: (link) => ({
        ...link,
        subscribe: (to, listener) => link.subscribe(to, (value) => listener(tamper(value))),
      }),
    });
    armed = true;
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('PROTOCOL');
  });

  test.each([false, true])(
    'an error frame (plain: %s) leaves the link and the card usable',
    async (plain) => {
      const { simulator, card } = await connected();
      simulator.inject({ type: 'error', code: 7, plain });
      expect(await outcome(card.transmit(CHALLENGE))).toMatchObject({
        code: 'READER_ERROR',
        readerCode: 7,
      });
      expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
    },
  );

  test('a stray frame between commands answers nothing', async () => {
    const { card, listeners } = await connected();
    listeners.response(concatBytes(fromHex('11 03 00 6A 82 FA'), fromHex('22 11')));
    expect((await card.transmit(CHALLENGE)).sw).toBe(0x9000);
  });
});

test('after sleep the Card is gone, and the next command is a presence query', async () => {
  const { simulator, reader, card, commands, handshakes } = await connected();
  simulator.sleep();
  await nextEvent(reader, 'sleep');
  commands.length = 0;
  expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
  await reader.connect();
  expect([...commands, handshakes()]).toEqual(['presence', 'powerOn', 'setParameters', 1]);
});

test('a removal whose notification is lost still gives CARD_REMOVED', async () => {
  const edit = (link) => ({
    ...link,
    subscribe: (to, listener) => link.subscribe(to, to === 'status' ? () => {} : listener),
  });
  const { simulator, card } = await connected({ edit });
  simulator.remove();
  expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
});

test('reads device information and runs the named escapes', async () => {
  const { reader, card, simulator } = await connected({ serial: '123456', card: isoCard() });
  expect(await reader.deviceInfo()).toEqual({
    manufacturer: 'ACS',
    model: 'acr3901u-s1-123456',
    serial: 'SIM-123456',
    firmware: 'V1.23',
  });
  expect(await reader.battery()).toEqual({ state: 'sufficient', raw: 0xfe });
  expect([(await reader.serialNumber()).length, (await reader.randomNumber()).length]).toEqual([
    10, 16,
  ]);
  await reader.setSleepTime('never');
  expect(simulator.save().reader.sleepOption).toBe(4);
  simulator.inject({ type: 'error', code: 4 });
  const refused = [
    reader.txPower(),
    reader.bluetoothAddress(),
    card.getParameters(),
    reader.setSleepTime(61),
  ];
  expect((await Promise.all(refused.map(outcome))).map(({ code }) => code)).toEqual([
    'UNSUPPORTED',
    'UNSUPPORTED',
    'UNSUPPORTED',
    'INVALID_ARGUMENT',
  ]);
});

describe('an error frame', () => {
  test('after the card has run the APDU leaves the outcome unknown', async () => {
    const { card } = await connected({ card: () => Promise.reject(new Error('mute')) });
    expect(await outcome(card.transmit(CHALLENGE))).toMatchObject({
      readerCode: 5,
      outcomeUnknown: true,
    });
  });

  test('about the framing of a long command ends the link, as more may follow', async () => {
    const { simulator, card } = await connected();
    simulator.inject({ type: 'error', code: 2, plain: true });
    const calls = [card.transmit(echo(pattern(40))), card.transmit(CHALLENGE)].map(outcome);
    expect(await Promise.all(calls)).toMatchObject([
      { readerCode: 2 },
      { code: 'DISCONNECTED', outcomeUnknown: false },
    ]);
  });

  test('before the last packet ends the link', async () => {
    const { card, listeners, count } = await connected({ connectionInterval: 1 });
    const writes = count('write');
    const call = outcome(card.transmit(echo(pattern(255))));
    await new Promise(setImmediate);
    listeners.response(fromHex('9F 02 00 07 9A'));
    expect((await call).readerCode).toBe(7);
    expect(count('write') - writes).toBeLessThan(14);
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
  });

  test('in mid-chain is not taken for missing support', async () => {
    const { simulator, card } = await connected();
    simulator.inject({ type: 'error', code: 3, skip: 1 });
    expect(await outcome(card.transmit('00 84 00 00 00 02 00'))).toMatchObject({
      code: 'READER_ERROR',
      outcomeUnknown: true,
    });
    expect((await outcome(card.transmit(CHALLENGE))).code).toBe('CARD_REMOVED');
  });
});

describe('card events', () => {
  test('an insertion is announced though the removal fell while the link was down', async () => {
    const { simulator, reader } = await connected();
    simulator.dropLink();
    await nextEvent(reader, 'disconnected');
    simulator.remove();
    await reader.firmwareVersion();
    const inserted = vi.fn();
    reader.on('cardInserted', inserted);
    simulator.insert(isoCard());
    await reader.presence();
    expect(inserted).toHaveBeenCalledOnce();
  });

  test('a presence reply that a notification has overtaken announces nothing', async () => {
    const rig = bluetoothRig();
    const trace = ({ summary }) =>
      summary === 'presence reply' && rig.listeners.status(fromHex('50 02'));
    const reader = await rig.open({ trace });
    const heard = [];
    for (const name of ['cardInserted', 'cardRemoved']) reader.on(name, () => heard.push(name));
    await reader.presence();
    expect(heard).toEqual(['cardRemoved']);
  });
});

test('a link that paces by its writes gets the next command only once the last has settled', async () => {
  let [writing, overlaps] = [0, 0];
  const paced = (link) => async (packet) => {
    overlaps += writing++;
    await link.write(packet);
    await new Promise(setImmediate);
    writing--;
  };
  const { card } = await connected({ edit: (link) => ({ ...link, write: paced(link) }) });
  await Promise.all([1, 2].map(() => card.transmit(CHALLENGE)));
  expect(overlaps).toBe(0);
});

import { seal } from '@acr3901/auth';
import { decodeFrame, encodeFrame, fragment, fromHex, toHex } from '@acr3901/codec';
import { type Card, openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { GATT } from '@acr3901/types';
import { fixture } from '@acr3901-internal/testing/needs';
import { afterEach, describe, expect, test, vi } from 'vitest';

const { transcripts, gatt } = fixture('vendor-transcripts.json');
const READS = {
  firmwareRevision: 'firmware',
  manufacturerName: 'manufacturer',
  battery: 'battery',
};
const plainOf = (entry) => decodeFrame(fromHex(entry.inner ?? entry.frame));

/** Each frame that the vendor's library wrote, with the frames that answered it. */
function turnsOf(wire) {
  const turns = [];
  for (const entry of wire) {
    if (entry.op === 'write') turns.push({ request: entry, replies: [] });
    if (entry.op === 'notify' && entry.frame) turns.at(-1).replies.push(entry);
  }
  return turns;
}

afterEach(() => vi.restoreAllMocks());

test("the UUIDs are the vendor's", () => {
  expect(GATT.services.command).toBe(gatt.service);
  expect(
    Object.values(GATT.characteristics)
      .map(({ uuid }) => uuid)
      .sort(),
  ).toEqual(Object.values(gatt.characteristics).sort());
});

describe.each(transcripts)('$name', (transcript) => {
  const { steps, authentications, firmwareRevision, masterKey } = transcript;
  const wire = steps.flatMap((step) => step.wire);
  const turns = turnsOf(wire);
  const { hostRandom, sessionKey } = authentications.at(-1);

  test("every command, sealed and cut up, gives the vendor's packets", () => {
    const sealed = turns.filter(({ request }) => request.inner);
    expect(sealed.length).toBeGreaterThan(8);
    for (const { request } of sealed) {
      const packets = fragment(encodeFrame(seal(fromHex(sessionKey), plainOf(request))));
      expect(packets.map((packet) => toHex(packet))).toEqual(request.fragments);
    }
  });

  test("our Reader writes the vendor's packets and gets the vendor's results", async () => {
    vi.spyOn(crypto, 'getRandomValues').mockImplementation(() => fromHex(hostRandom));
    const unused = turns.slice(turns.findLastIndex(({ request }) => request.frame === '70010071'));
    const listeners = {};
    const strangers = [];
    let packets = [];
    let matched = 0;
    const notify = (frame) => {
      for (const packet of fragment(encodeFrame(frame))) listeners.response(packet);
    };
    const reply = (frame) => notify({ ...seal(fromHex(sessionKey), frame), type: 0x22 });
    const sealedAs = (frame) => toHex(encodeFrame(seal(fromHex(sessionKey), frame)));

    // The vendor sends short APDUs with 67 where it can, and we with 6F; and we ask for the
    // presence after a card error, and set parameters where its callback library does not.
    function answerStranger(frame) {
      const sameApdu = unused.findIndex(({ request }) => {
        const { type, payload } = plainOf(request);
        return type === 0x67 && sealedAs({ type: 0x6f, payload: payload.subarray(1) }) === frame;
      });
      if (sameApdu >= 0) {
        strangers.push('6F');
        for (const entry of unused.splice(sameApdu, 1)[0].replies) {
          const { type, payload } = plainOf(entry);
          reply(type === 0x17 ? { type: 0x11, payload: payload.subarray(1) } : { type, payload });
        }
        return;
      }
      const extras = {
        '65': ['', '14', '03'],
        '61': ['009400000A00', '16', '009400000A00'],
        '63': ['', '13', ''],
      };
      const [type, [, replyType, payload]] = Object.entries(extras).find(
        ([hex, [sent]]) => sealedAs({ type: fromHex(hex)[0], payload: fromHex(sent) }) === frame,
      );
      strangers.push(type);
      reply({ type: fromHex(replyType)[0], payload: fromHex(payload) });
    }

    const link = {
      id: 'recording',
      closed: new Promise(() => {}),
      close: async () => {},
      read: async (from) =>
        fromHex(
          wire.find((entry) => entry.op === 'read' && READS[entry.characteristic] === from).value,
        ),
      subscribe: async (to, listener) => {
        listeners[to] = listener;
      },
      async write(packet) {
        packets.push(toHex(packet));
        const frame = packets.join('');
        const [, low, high] = fromHex(frame);
        if (frame.length / 2 < 3 + low + 256 * high) return;
        const at = unused.findIndex(({ request }) => request.frame === frame);
        const presenceAfterError =
          at >= 0 && transcript.library === 'acssmcio' && unused[at].request.inner === '65010064';
        if (at < 0 || presenceAfterError) answerStranger(frame);
        else {
          const [{ request, replies }] = unused.splice(at, 1);
          expect(packets).toEqual(request.fragments);
          matched++;
          for (const piece of replies.flatMap(({ fragments }) => fragments))
            listeners.response(fromHex(piece));
        }
        packets = [];
      },
    };

    const reader = await openBluetooth(
      { connect: async () => link },
      { masterKey: fromHex(masterKey) },
    );
    const reported = [];
    for (const name of ['cardRemoved', 'cardInserted', 'sleep', 'battery'])
      reader.on(name, () => reported.push(name));
    // Like the vendor's caller, this one keeps its card. Each `connect` would ask for the presence.
    let card: Card;
    const connect = async () => {
      card = await reader.connect();
      return toHex(card.atr);
    };
    const control = async ({ command }) => toHex(await reader.escape(fromHex(command)));
    const calls = {
      connect,
      powerOnCard: connect,
      getCardStatus: async () =>
        ['absent', 'present', 'powered'].indexOf(await reader.presence()) + 1,
      getBatteryStatus: async () => (await reader.battery()).raw,
      transmitApdu: async ({ apdu }) => toHex(await card.exchange(fromHex(apdu))),
      transmit: async ({ apdu }) => {
        const { data, sw } = await card.transmit(apdu);
        return toHex([...data, sw >> 8, sw & 0xff]);
      },
      transmitEscapeCommand: control,
      transmitControlCommand: control,
      powerOffCard: () => card.disconnect(),
      'Card.disconnect': async ({ reset }) => {
        if (reset === 'true') card = await card.reset();
      },
    };
    for (const step of steps) {
      const { call, args, result } = step;
      if (step.unsolicited) listeners[step.wire[0].characteristic](fromHex(step.wire[0].value));
      else if (!calls[call] || result.readerErrorCode === 8) continue;
      else if (result.ok)
        expect(await calls[call](args)).toEqual(result.response ?? result.atr ?? result.value);
      else
        await expect(calls[call](args)).rejects.toMatchObject({
          code: 'READER_ERROR',
          readerCode: result.readerErrorCode,
        });
    }

    // What is left over is the vendor's presence query and power-off before the first power-on.
    expect({
      matched,
      strangers,
      reported,
      unused: unused.map(({ request }) => request.inner.slice(0, 2)),
    }).toEqual(
      {
        'default-key-basic': {
          matched: 11,
          strangers: ['61'],
          reported: ['cardRemoved', 'cardInserted', 'battery', 'sleep'],
          unused: [],
        },
        't0-apdu2-get-response': {
          matched: 7,
          strangers: [...Array(6).fill('6F'), '61'],
          reported: [],
          unused: ['65', '63'],
        },
        't1-chaining-wait-extension': {
          matched: 10,
          strangers: ['6F'],
          reported: [],
          unused: ['65', '63'],
        },
        'older-firmware-errors': {
          matched: 9,
          strangers: ['65', '65'],
          reported: [],
          unused: ['65', '63'],
        },
      }[transcript.name],
    );
  });

  test("our simulator answers the vendor's packets as recorded", async () => {
    // The card, and the faults of the script, are taken from the recording.
    const replies = turns.flatMap((turn) => turn.replies).map(plainOf);
    const answers = [];
    let parts = [];
    for (const { type, payload } of replies) {
      if (type === 0x11) answers.push(payload);
      if (type !== 0x17 || payload[0] === 0x10) continue;
      parts.push(...payload.subarray(1));
      if (payload[0] & 1) continue;
      answers.push(Uint8Array.from(parts));
      parts = [];
    }
    const card = {
      atr: replies.find(({ type }) => type === 0x12).payload,
      exchange: () => answers.shift(),
    };
    const randoms = authentications.map(({ readerRandom }) => fromHex(readerRandom));
    const simulator = new SimulatedReader({
      card,
      masterKey,
      firmware: firmwareRevision,
      random: () => randoms.shift(),
    });
    const events = {
      5002: () => simulator.remove(),
      5003: () => simulator.insert(card),
      5004: () => simulator.sleep(),
      FF: () => simulator.setBattery(0xff),
    };

    let link = null;
    const heard = [];
    for (const entry of wire) {
      const { op, characteristic, value, fragments } = entry;
      if (op === 'connect') link = await simulator.connect();
      if (op === 'disconnect') await link.close();
      if (op === 'subscribe')
        await link.subscribe(characteristic, (packet) =>
          heard.push([characteristic, toHex(packet)]),
        );
      if (op === 'read') expect(toHex(await link.read(READS[characteristic]))).toBe(value);
      if (op === 'notify' && value) events[value]();
      if (op === 'write') {
        const due = turns.find(({ request }) => request === entry).replies;
        const multipliers = due
          .map(plainOf)
          .filter(({ type }) => type === 0x18)
          .map(({ payload }) => payload[1]);
        if (multipliers.length > 0) simulator.inject({ type: 'time-extension', multipliers });
        const { type, payload } = plainOf(due[0]);
        if (type === 0x91)
          simulator.inject({ type: 'error', code: payload[0], plain: !due[0].inner });
        for (const packet of fragments) await link.write(fromHex(packet));
      }
      await new Promise(setImmediate);
    }
    expect(heard).toEqual(
      wire
        .filter(({ op }) => op === 'notify')
        .flatMap(({ characteristic, value, fragments = [value] }) =>
          fragments.map((packet) => [characteristic, packet]),
        ),
    );
  });
});

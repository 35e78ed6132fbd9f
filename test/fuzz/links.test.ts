import { answerChallenge, defaultMasterKey, seal, unseal } from '@acr3901/auth';
import { decodeBluetoothReply, decodeUsbReply } from '@acr3901/ccid';
import * as codec from '@acr3901/codec';
import { fromHex } from '@acr3901/codec';
import { encodeT1Block } from '@acr3901/iso7816';
import { openBluetooth, openUsb } from '@acr3901/reader';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { echo, pattern } from '@acr3901-internal/testing/cards';
import { byte, damage, damaged, refusal, runs } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.useRealTimers());

const cardName = fc.constantFrom('iso', 'iso-t0', 'SLE4442');
const level = fc.constantFrom('short', 'extended', 'tpdu');
const simulated = (name) => new SimulatedReader({ card: createCard(name) });

/** Commands from a list of `type, mark, data`, some of them damaged. */
function commands(sound: [number, number, string][]) {
  const command = fc.constantFrom(...sound).chain(([type, mark, hex]) =>
    fc.record({
      type: fc.oneof({ weight: 9, arbitrary: fc.constant(type) }, byte),
      mark: fc.constant(mark),
      data: fc.oneof(fc.constant(fromHex(hex)), damaged(fc.constant(fromHex(hex)))),
    }),
  );
  return fc.array(command, { maxLength: 20, size: 'max' });
}

const SHARED: [number, number, string][] = [
  [0x62, 0, ''],
  [0x65, 0, ''],
  [0x6f, 0, '00A4000002010100'],
  [0x6f, 0, '00B0810000'],
  [0x6f, 0, 'FFA400000106'],
  ...['0200', '0400', '080101', '0D0104', '0F00', `0720${'00'.repeat(32)}`].map(
    (hex): [number, number, string] => [0x6b, 0, hex],
  ),
];

test("the simulator's Bluetooth firmware answers any command, once", async () => {
  const sound = commands([
    ...SHARED,
    [0x61, 0, '01 11100045 00FE00'],
    ...['00 00840000000200', '01 80EE0000', '03 02AA', '02 BB00', '10'].map((hex) => [
      0x67,
      0,
      hex,
    ]),
  ]);
  await fc.assert(
    fc.asyncProperty(cardName, sound, async (name, list) => {
      const link = await simulated(name).connect();
      const assembler = new codec.FrameAssembler();
      const replies = [];
      await link.subscribe('response', (packet) => replies.push(...assembler.push(packet)));
      const ask = async (frame) => {
        for (const packet of codec.fragment(codec.encodeFrame(frame))) await link.write(packet);
        await new Promise(setImmediate);
        expect(replies).toHaveLength(1);
        return codec.decodeFrame(replies.pop());
      };
      const challenge = await ask({ type: 0x70, payload: new Uint8Array() });
      const { proof, finish } = answerChallenge(defaultMasterKey(), challenge.payload);
      const key = finish((await ask({ type: 0x71, payload: proof })).payload);
      for (const { type, data } of [{ type: 0x62, data: new Uint8Array() }, ...list]) {
        const reply = await ask(seal(key, { type, payload: data }));
        expect(decodeBluetoothReply(unseal(key, reply) ?? reply).kind).toMatch(/reply|error/);
      }
      await link.close();
    }),
    runs(100),
  );
});

test("the simulator's USB firmware answers any command, once", async () => {
  const blocks = [
    { kind: 'I', ns: 0, more: true, inf: fromHex('0084') },
    { kind: 'I', ns: 1, more: false, inf: fromHex('000080') },
    { kind: 'R', nr: 1, error: 0 },
    { kind: 'S', type: 'IFS', response: false, inf: fromHex('10') },
  ];
  const sound = commands([
    ...SHARED,
    [0x61, 0, '1100000A00'],
    [0x6c, 0, ''],
    [0x6f, 0, 'FF119678'],
    ...[1, 2, 3, 0x10].map((mark) => [0x6f, mark, '0084']),
    ...blocks.map((block) => [0x6f, 0, codec.toHex(encodeT1Block(block))]),
  ]);
  await fc.assert(
    fc.asyncProperty(cardName, level, sound, async (name, usbLevel, list) => {
      const link = await simulated(name).usb(usbLevel).connect();
      const assembler = new codec.CcidAssembler(271);
      const replies = [];
      await link.subscribe('bulk', (packet) => replies.push(assembler.push(packet)));
      const all = [{ type: 0x62, mark: 0, data: new Uint8Array() }, ...list];
      for (const [seq, { type, mark, data }] of all.entries()) {
        const specific = [0, mark, 0];
        await link.write(codec.encodeCcidMessage({ type, slot: 0, seq, specific, data }));
        await new Promise(setImmediate);
        const whole = replies.splice(0).filter(Boolean);
        expect(whole.map((reply) => reply.seq)).toEqual([seq]);
        decodeUsbReply(whole[0]);
      }
      await link.close();
    }),
    runs(150),
  );
});

test("a Reader's calls all settle when what the link delivers is damaged", async () => {
  vi.useFakeTimers();
  const route = fc.oneof(fc.constant('bluetooth'), level);
  const mishaps = fc.array(fc.tuple(fc.nat(24), damage), { minLength: 1, maxLength: 3 });
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(cardName, route, mishaps, async (name, over, list) => {
      const simulator = simulated(name);
      const changes = new Map(list);
      let count = 0;
      const pass = (value) => changes.get(count++)?.(value) ?? value;
      const endpoint = {
        async connect() {
          const link = await (over === 'bluetooth' ? simulator : simulator.usb(over)).connect();
          return {
            ...link,
            ...(link.descriptor && { descriptor: pass(link.descriptor) }),
            subscribe: (to, listener) => link.subscribe(to, (value) => listener(pass(value))),
          };
        },
      };
      const session = async () => {
        const open = over === 'bluetooth' ? openBluetooth : openUsb;
        const reader = await open(endpoint, { timeout: 100 });
        for (let i = 0; i < 3; i++) {
          await reader
            .connect()
            .then((card) => card.transmit(echo(pattern(100))))
            .then(() => answered++, refusal);
          await reader.txPower().catch(refusal);
        }
        await reader.close();
      };
      let result = 'still waiting';
      session()
        .catch(refusal)
        .then(
          () => (result = 'settled'),
          (error) => (result = error),
        );
      await vi.advanceTimersByTimeAsync(700_000);
      expect(result).toBe('settled');
    }),
    runs(200),
  );
  expect(answered).toBeGreaterThan(200);
});

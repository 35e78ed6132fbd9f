import { EventEmitter } from 'node:events';
import * as ccid from '@acr3901/ccid';
import * as codec from '@acr3901/codec';
import { concatBytes, fromHex } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VpcdLink } from '../../packages/pcsc-bridge/src/vpcd.js';
import { printable } from '../../packages/relay/src/text.js';
import * as wire from '../../packages/relay/src/wire.js';
import { classDescriptor } from '../../packages/simulator/src/usb/descriptors.js';
import { shortApdusOnly } from '../../packages/transport-node/src/pcsc/features.js';
import { loadNative } from '../../packages/transport-node/src/pcsc/native.js';
import { claim } from '../../packages/transport-node/src/usb/claim.js';
import { describeWith } from '../support/needs.js';
import {
  byte,
  bytes,
  cut,
  damage,
  damaged,
  outcome,
  pieceSizes,
  refusal,
  runs,
  survivesAnyBytes,
} from '../support/properties.js';

const joined = (part) => fc.array(part, { maxLength: 5 }).map((parts) => concatBytes(...parts));

test('a damaged stream gives the same frames wherever it is cut', () => {
  const frame = fc.record({ type: byte, payload: bytes(0, 60) }).map(codec.encodeFrame);
  fc.assert(
    fc.property(damaged(joined(frame)), pieceSizes, (stream, sizes) => {
      const assembler = new codec.FrameAssembler();
      const frames = cut(stream, sizes).flatMap((piece) => assembler.push(piece));
      expect(frames).toEqual(new codec.FrameAssembler().push(stream));
      const taken = concatBytes(...frames);
      expect(taken).toEqual(stream.subarray(0, taken.length));
    }),
    runs(300),
  );
});

test('a damaged CCID message has the same outcome wherever it is cut', () => {
  const message = bytes(0, 80).map((data) =>
    codec.encodeCcidMessage({ type: 0x80, slot: 0, seq: 1, specific: [0, 0, 0], data }),
  );
  const first = (pieces) => {
    const assembler = new codec.CcidAssembler(271);
    return outcome(() =>
      pieces.reduce((found, piece) => found ?? assembler.push(piece), undefined),
    );
  };
  fc.assert(
    fc.property(damaged(message), pieceSizes, (stream, sizes) => {
      expect(first(cut(stream, sizes))).toEqual(first([stream]));
    }),
    runs(300),
  );
});

test('status events are the same wherever they are cut', () => {
  const events = { 2: 'removed', 3: 'inserted', 4: 'sleep' };
  fc.assert(
    fc.property(fc.array(fc.nat(6)), fc.array(fc.nat(3)), (codes, sizes) => {
      const decoder = new ccid.StatusDecoder();
      const stream = Uint8Array.from(codes.flatMap((code) => [0x50, code]));
      expect(cut(stream, sizes).flatMap((piece) => decoder.push(piece))).toEqual(
        codes.flatMap((code) => events[code] ?? []),
      );
    }),
    runs(300),
  );
});

test.each(Object.keys(ccid.escapes))('the reply to the escape %s is read or refused', (name) => {
  const argument = { rewriteMasterKey: new Uint8Array(32), setTxPower: 0, setSleepTime: 60 }[name];
  const { body, decode } = ccid.escapes[name](argument);
  const reply = bytes(0, 17).map((data) => concatBytes([body[0] | 0x80, data.length], data));
  fc.assert(
    fc.property(fc.oneof(reply, damaged(reply)), (input) => {
      if (outcome(() => decode(input)) instanceof Error) return;
      expect([input[0], input[1]]).toEqual([body[0] | 0x80, input.length - 2]);
    }),
    runs(300),
  );
});

test('any firmware text gives a verdict on its features', () =>
  survivesAnyBytes(
    (input) => expect(ccid.firmwareFeatures(ccid.decodeText(input)).apdu2).toBeTypeOf('boolean'),
    fc.constant(new TextEncoder().encode('V1.23')),
  ));

test('a chained reply is refused, or is all of its parts in order', () => {
  const part = fc.record({ position: fc.constantFrom(0, 1, 2, 3, 3, 0x10, 7), data: bytes(0, 5) });
  fc.assert(
    fc.property(bytes(1, 12), fc.array(part), (apdu, parts) => {
      const steps = ccid.chainApdu(apdu, 8);
      const given = [];
      const response = outcome(() => {
        for (let step = steps.next(); ; step = steps.next(given.at(-1))) {
          if (step.done) return step.value;
          given.push(parts[given.length] ?? { position: 2, data: fromHex('9000') });
        }
      });
      if (response instanceof Error) return;
      const answered = given.slice(apdu.length > 8 ? 1 : 0);
      expect(answered.map(({ position }) => position).join('')).toMatch(/^(0|13*[02])$/);
      expect(response).toEqual(concatBytes(...answered.map(({ data }) => data)));
    }),
    runs(2000),
  );
});

test('T=1 ends, and sends only valid blocks, whatever the card answers', () => {
  const block = fc
    .oneof(
      fc.record({ kind: fc.constant('I'), ns: fc.nat(1), more: fc.boolean(), inf: bytes(0, 40) }),
      fc.record({ kind: fc.constant('R'), nr: fc.nat(1), error: fc.nat(2) }),
      fc.record({
        kind: fc.constant('S'),
        type: fc.constantFrom('RESYNCH', 'IFS', 'ABORT', 'WTX'),
        response: fc.boolean(),
        inf: bytes(0, 1),
      }),
    )
    .map((each) => iso.encodeT1Block(each));
  const answers = fc.array(fc.oneof(block, block, damaged(block)), { maxLength: 20 });
  fc.assert(
    fc.property(bytes(4, 40), answers, (apdu, blocks) => {
      const steps = new iso.T1Host({ ifsc: 32, crc: false }).exchange(apdu);
      const sent = [];
      outcome(() => {
        for (let step = steps.next(); !step.done; step = steps.next(blocks[sent.length - 1])) {
          // Three tries at a block, and three at a resynchronisation.
          expect(sent.push(step.value.block)).toBeLessThanOrEqual(blocks.length + 6);
        }
      });
      for (const each of sent) iso.decodeT1Block(each);
    }),
    runs(500),
  );
});

test('a PPS answer counts only if it is the echo or the default', () => {
  fc.assert(
    fc.property(fc.nat(1), byte, fc.boolean(), damage, (protocol, fiDi, echoes, spoil) => {
      const request = iso.encodePps(protocol, fiDi);
      const plain = Uint8Array.of(0xff, protocol, 0xff ^ protocol);
      const answer = spoil(echoes ? request : plain);
      const agreed = { [request.join()]: fiDi, [plain.join()]: 0x11 }[answer.join()];
      expect(iso.agreedFiDi(request, answer)).toBe(agreed);
    }),
    runs(1000),
  );
});

test('a relay message that is accepted encodes to the same bytes', () => {
  const message = fc
    .record({
      type: fc.constantFrom(
        'ping',
        'read',
        'write',
        'connected',
        'value',
        'notification',
        'closed',
      ),
      link: fc.nat(2 ** 32 - 1),
      subject: fc.constantFrom('link', 'link', 'response', 'battery', 'serial'),
      payload: fc.oneof(bytes(0, 1), bytes(0, 30)),
    })
    .map(wire.encodeMessage);
  let accepted = 0;
  fc.assert(
    fc.property(fc.oneof(message, damaged(message)), fc.boolean(), (input, fromServer) => {
      const decoded = outcome(() =>
        wire.decodeMessage(input.slice().buffer, fromServer ? 'server' : 'forwarder'),
      );
      if (decoded instanceof Error) return;
      accepted++;
      expect(wire.encodeMessage(decoded)).toEqual(input);
    }),
    runs(2000),
  );
  expect(accepted).toBeGreaterThan(100);
});

test("a relayed reader's identity fits a message, and holds no control character", () => {
  const text = fc.string({ unit: 'binary', minLength: 1, maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(text, text, damage, (id, name, spoil) => {
      const payload = wire.encodeIdentity({ id, name });
      expect(payload.length).toBeLessThanOrEqual(wire.MAX_PAYLOAD);
      expect(printable(id).startsWith(wire.decodeIdentity(payload).id)).toBe(true);
      const other = outcome(() => wire.decodeIdentity(spoil(payload)));
      if (!(other instanceof Error))
        expect(other.id + other.name).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    }),
    runs(200),
  );
});

test('vpcd requests are the same wherever they are cut', async () => {
  const controls = { 0: 'off', 1: 'on', 2: 'reset', 4: 'atr' };
  const bodies = fc.array(fc.oneof(bytes(0, 1), bytes(0, 300)), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(bodies, pieceSizes, async (sent, sizes) => {
      const socket = Object.assign(new EventEmitter(), { setNoDelay() {} });
      const link = new VpcdLink(socket);
      const reading = (async () => {
        for (const body of sent) expect(await link.next()).toEqual(controls[body.join()] ?? body);
      })();
      const stream = concatBytes(
        ...sent.flatMap((body) => [[body.length >> 8, body.length], body]),
      );
      for (const piece of cut(stream, sizes)) await socket.emit('data', piece);
      await reading;
    }),
    runs(200),
  );
});

test('a damaged USB configuration gives a class descriptor or a refusal', async () => {
  const sound = concatBytes(
    fromHex('09 02 5D00 01 01 00 80 32  09 04 00 00 03 0B 00 00 00'),
    classDescriptor('short'),
    fromHex('07 05 01 02 4000 00  07 05 82 02 4000 00'),
  );
  const endpoints = ['in', 'out'].map((direction) => ({ type: 'bulk', direction }));
  const done = async () => {};
  const device = (configuration) => ({
    ...{ open: done, close: done, claimInterface: done, releaseInterface: done },
    configuration: {
      interfaces: [{ interfaceNumber: 0, alternate: { interfaceClass: 0x0b, endpoints } }],
    },
    controlTransferIn: async () => ({ status: 'ok', data: new DataView(configuration.buffer) }),
  });
  expect((await claim(device(sound))).descriptor).toEqual(classDescriptor('short'));
  await fc.assert(
    fc.asyncProperty(damage, async (spoil) => {
      const found = await claim(device(spoil(sound))).catch(refusal);
      if (found instanceof Error) expect(found.message).toContain('no CCID class descriptor');
      else expect([found.descriptor.length, found.descriptor[1]]).toEqual([54, 0x21]);
    }),
    runs(1000),
  );
});

const addonLacks = outcome(loadNative) instanceof Error ? ['pcsc-mini and libpcsclite1'] : [];

describeWith('PC/SC lists', addonLacks, () => {
  test('say "short APDUs only" just if that entry survives the damage', async () => {
    const list = (hex) => fc.oneof(fc.constant(fromHex(hex)), damaged(fc.constant(fromHex(hex))));
    await fc.assert(
      fc.asyncProperty(
        list('0604 42330006 1204 42330012'),
        list('0102 0000 0A04 00000000'),
        async (features, properties) => {
          const answers = [features, properties];
          if (!(await shortApdusOnly({ control: async () => answers.shift() }))) return;
          expect(codec.toHex(properties)).toContain('0A0400000000');
        },
      ),
      runs(1000),
    );
  });
});

import { chainApdu } from '@acr3901/ccid';
import * as codec from '@acr3901/codec';
import { concatBytes, equalBytes } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import { parseScript } from '@acr3901/iso7816/script';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { pattern } from '@acr3901-internal/testing/cards';
import { testLimits } from '@acr3901-internal/testing/limits';
import { expect, test } from 'vitest';

const OK = Uint8Array.of(0x90, 0);

/** Resumes a generator with `answer(0)`, `answer(1)` and so on. */
function drive(steps, answer) {
  let step = steps.next();
  for (let i = 0; !step.done; i++) step = steps.next(answer(i));
  return step.value;
}

testLimits({
  "a frame's payload": {
    limit: 65_534,
    refusal: 'from 0 to 65534',
    take(size) {
      const assembler = new codec.FrameAssembler();
      const packets = codec.fragment(codec.encodeFrame({ type: 0x11, payload: pattern(size) }));
      const [frame] = packets.flatMap((packet) => assembler.push(packet));
      return codec.decodeFrame(frame).payload.length;
    },
  },
  'a CCID message': {
    limit: 271,
    refusal: 'limit is 271',
    take(size) {
      const message = {
        type: 0x80,
        slot: 0,
        seq: 0,
        specific: [0, 0, 0],
        data: pattern(size - 10),
      };
      const encoded = codec.encodeCcidMessage(message);
      const assembler = new codec.CcidAssembler(271);
      assembler.push(encoded.subarray(0, 10));
      return 10 + assembler.push(encoded.subarray(10)).data.length;
    },
  },
  'a command': {
    limit: 65_544,
    refusal: 'from 1 to 65544',
    async take(size) {
      let seen = 0;
      const card = (command) => {
        seen = command.length;
        return OK;
      };
      const reader = await openBluetooth(new SimulatedReader({ card }));
      await (await reader.connect()).exchange(pattern(size)).finally(() => reader.close());
      return seen;
    },
  },
  'a chained response': {
    limit: 65_538,
    refusal: 'too long',
    take(size) {
      const parts = codec.splitBytes(pattern(size), 256);
      const position = (i) => (i === 0 ? 1 : 2 + Number(i < parts.length - 1));
      return drive(chainApdu(OK, 256), (i) => ({ position: position(i), data: parts[i] })).length;
    },
  },
  'a T=1 response': {
    limit: 65_538,
    refusal: 'longer than 65538',
    take(size) {
      const parts = codec.splitBytes(pattern(size), 254);
      return drive(new iso.T1Host({ ifsc: 32, crc: false, ifsd: 254 }).exchange(OK), (i) =>
        iso.encodeT1Block({ kind: 'I', ns: i & 1, more: i < parts.length - 1, inf: parts[i] }),
      ).length;
    },
  },
  'rounds of 61xx': {
    limit: 1024,
    refusal: 'more than 1024',
    async take(rounds) {
      let left = rounds;
      const exchange = async () => (left-- > 0 ? Uint8Array.of(7, 0x61, 1) : OK);
      return (await iso.transmit({ exchange }, '00 CA 00 00 00')).data.length;
    },
  },
  'TLV nesting': {
    limit: 32,
    refusal: 'more than 32 levels',
    take(levels) {
      let bytes = new Uint8Array();
      for (let i = 0; i < levels; i++) bytes = concatBytes([0x6f, bytes.length], bytes);
      const depth = ([first]) => (first ? 1 + depth(first.children) : 0);
      return depth(iso.parseTlv(bytes));
    },
  },
  'a TLV tag': {
    limit: 4,
    refusal: 'more than four bytes',
    take: (size) => iso.parseTlv(`5F${'81'.repeat(size - 2)}01 00`)[0].tag.toString(16).length / 2,
  },
  "a script's APDU": {
    limit: 65_544,
    refusal: 'at most 65544',
    take(size) {
      const text = `00D60000 00FFFF \\\n${'00'.repeat(size - 7)}`;
      return [...parseScript(text)][0].command.length;
    },
  },
});

test('TLV has no limit on its width', () => {
  const wide = new Uint8Array(400_000).map((_, i) => (i & 1 ? 0 : 0x84));
  expect(equalBytes(iso.encodeTlv(iso.parseTlv(wide)), wide)).toBe(true);
});

test('a whole file can be read a byte at a time', async () => {
  const exchange = async () => Uint8Array.of(7, 0x90, 0);
  const data = await iso.readBinary({ exchange }, { chunkSize: 1, length: 0x8000 });
  expect(data).toHaveLength(0x8000);
});

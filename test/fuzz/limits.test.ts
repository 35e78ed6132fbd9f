// Each limit that the manual names, at its value and just past it.
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { chainApdu } from '@acr3901/ccid';
import * as codec from '@acr3901/codec';
import { concatBytes, equalBytes } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import { parseScript } from '@acr3901/iso7816/script';
import { openBluetooth } from '@acr3901/reader';
import { MAX_MESSAGE_SIZE } from '@acr3901/relay';
import { SimulatedReader } from '@acr3901/simulator';
import { expect, test } from 'vitest';
import { History } from '../../apps/cli/src/commands/shell/history.js';
import { readBytes } from '../../apps/cli/src/files.js';
import { readKeyFile } from '../../apps/cli/src/keys/master-key.js';
import { table } from '../../apps/cli/src/output.js';
import { runCli, scratchFolder } from '../../apps/cli/test/run.js';
import { VpcdLink } from '../../packages/pcsc-bridge/src/vpcd.js';
import { decodeMessage, encodeMessage } from '../../packages/relay/src/wire.js';
import { pattern } from '../support/cards.js';

const MB = 2 ** 20;
const OK = Uint8Array.of(0x90, 0);

function fileWith(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

/** Resumes a generator with `answer(0)`, `answer(1)` and so on. */
function drive(steps, answer) {
  let step = steps.next();
  for (let i = 0; !step.done; i++) step = steps.next(answer(i));
  return step.value;
}

/** Each takes an input of the given size, and returns the size that came through. */
const LIMITS = {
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
  'a relay message': {
    limit: 519,
    refusal: 'message of 520 bytes',
    take(size) {
      expect(MAX_MESSAGE_SIZE).toBe(519);
      const { buffer } = encodeMessage({ type: 'write', link: 1, payload: pattern(size - 7) });
      return 7 + decodeMessage(buffer, 'server').payload.length;
    },
  },
  'an answer to vpcd': {
    limit: 65_535,
    refusal: 'at most 65535',
    take(size) {
      const sent = [];
      const write = (bytes) => sent.push(bytes);
      new VpcdLink(Object.assign(new EventEmitter(), { setNoDelay() {}, write })).answer(
        pattern(size),
      );
      return 256 * sent[0][0] + sent[0][1];
    },
  },
  'a script in a file': {
    limit: 16 * MB,
    refusal: 'limit of 16 MB',
    take: async (size) => (await readBytes(fileWith(Buffer.alloc(size)), 'it')).length,
  },
  'a script in a pipe': {
    limit: 16 * MB,
    refusal: 'limit of 16 MB',
    take: async (size) =>
      (await readBytes(Readable.from(codec.splitBytes(Buffer.alloc(size), MB)), 'it')).length,
  },
  "a script's APDU": {
    limit: 65_544,
    refusal: 'at most 65544',
    take(size) {
      const text = `00D60000 00FFFF \\\n${'00'.repeat(size - 7)}`;
      return [...parseScript(text)][0].command.length;
    },
  },
  'a line piped to the shell': {
    limit: 16 * MB,
    refusal: /^Error: Standard input, line 2: .* limit of 16 MB/,
    async take(size) {
      const input = `00 84 00 00 01\r\n${'#'.repeat(size)}\r\n00 84 00 00 01`;
      const { status, stdout, stderr } = await runCli(['--reader', 'sim', 'shell'], { input });
      expect(stdout.match(/^90 00/gm)).toHaveLength(status === 0 ? 2 : 1);
      if (status !== 0) throw new Error(stderr);
      return size;
    },
  },
  'a key file': {
    limit: 64 * 1024,
    refusal: 'limit of 64 kB',
    take: async (size) =>
      (await readKeyFile(fileWith('AB'.repeat(16).padEnd(size, '\n')))).length && size,
  },
  'the history file': {
    limit: 16 * MB,
    refusal: 'limit of 16 MB',
    async take(size) {
      const saved = { format: 'acr3901-shell-history', version: 1, lines: ['atr'] };
      const fail = (warning) => expect.unreachable(warning);
      const history = new History(fail, fileWith(JSON.stringify(saved).padEnd(size)));
      await history.saved;
      return history.lines.length && size;
    },
  },
};

test.each(Object.keys(LIMITS))('%s passes at its limit, and not past it', async (name) => {
  const { limit, refusal, take } = LIMITS[name];
  expect(await take(limit)).toBe(limit);
  await expect(async () => take(limit + 1)).rejects.toThrow(refusal);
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

test('a table has no limit on its rows', () => {
  expect(table([...Array(200_000).fill(['a', 'b']), ['abc', 'd']])[0]).toBe('a    b');
});

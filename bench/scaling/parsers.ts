// Each parser whose input can grow, with the input that suits it least.
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { chainApdu } from '@acr3901/ccid';
import * as codec from '@acr3901/codec';
import { concatBytes, splitBytes } from '@acr3901/codec';
import * as iso from '@acr3901/iso7816';
import { parseScript, type ScriptFormat } from '@acr3901/iso7816/script';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { seconds } from '../../apps/cli/src/arguments.js';
import { describeAtr } from '../../apps/cli/src/commands/atr.js';
import { parseLine } from '../../apps/cli/src/commands/shell/language.js';
import { readKeyFile } from '../../apps/cli/src/keys/master-key.js';
import { VpcdLink } from '../../packages/pcsc-bridge/src/vpcd.js';
import { decodeMessage, encodeMessage } from '../../packages/relay/src/wire.js';
import type { Work } from './measure.js';

/** `prepare` builds an input of about `size` bytes, and returns the work to measure. */
export type Parser = [name: string, usual: number, prepare: (size: number, folder: string) => Work];

/** A tenth of the longest frame or response. */
const WIRE = 6500;
const TEXT = 50_000;
const OK = Uint8Array.of(0x90, 0);

const filled = (size: number, byte = 0x5a): Uint8Array => new Uint8Array(size).fill(byte);
const repeated = (text: string, size: number): string => text.repeat(size / text.length);

/** Work on an input that is built beforehand. */
const on =
  <Input>(input: Input, work: (input: Input) => unknown): Work =>
  () =>
    work(input);

/** The same for an input that must be refused. */
const refusing =
  <Input>(input: Input, work: (input: Input) => unknown, words: string): Work =>
  async () => {
    try {
      await work(input);
    } catch (error) {
      if (`${error}`.includes(words)) return;
      throw error;
    }
    throw new Error(`No refusal said "${words}".`);
  };

function drive<Answer>(steps: Generator<unknown, unknown, Answer>, answers: Answer[]): void {
  steps.next();
  for (const answer of answers) steps.next(answer);
}

const chain = (size: number, partSize: number): { position: number; data: Uint8Array }[] =>
  splitBytes(filled(size), partSize).map((data, i, all) => ({
    position: i === 0 ? 1 : 2 + Number(i < all.length - 1),
    data,
  }));

const t1Blocks = (size: number, blockSize: number): Uint8Array[] =>
  splitBytes(filled(size), blockSize).map((inf, i, all) =>
    iso.encodeT1Block({ kind: 'I', ns: i & 1, more: i < all.length - 1, inf }),
  );

const readT1 = (blocks: Uint8Array[]): void =>
  drive(new iso.T1Host({ ifsc: 32, crc: false, ifsd: 254 }).exchange(OK), blocks);

function fetchParts(rounds: number): Promise<unknown> {
  const part = concatBytes(filled(256), [0x61, 0]);
  let left = rounds;
  return iso.transmit({ exchange: async () => (left-- > 0 ? part : OK) }, '00 CA 00 00 00');
}

const ccidMessage = (size: number): Uint8Array =>
  codec.encodeCcidMessage({ type: 0x80, slot: 0, seq: 0, specific: [0, 0, 0], data: filled(size) });

const nested = (levels: number, size: number): iso.TlvInput =>
  levels ? { tag: 0x6f, children: [nested(levels - 1, size)] } : { tag: 0x84, value: filled(size) };

const apduOf = (size: number): Uint8Array =>
  iso.encodeApdu({ cla: 0, ins: 0xd6, p1: 0, p2: 0, data: filled(size) });

const wideTlv = (size: number): Uint8Array => codec.fromHex('8400'.repeat(size / 2));

function check(text: string, format: ScriptFormat = 'scriptor'): void {
  parseScript(text, { format });
}

async function readVpcd(pieces: Uint8Array[]): Promise<void> {
  const socket = Object.assign(new EventEmitter(), { setNoDelay() {} });
  const request = new VpcdLink(socket as unknown as Socket).next();
  for (const piece of pieces) socket.emit('data', piece);
  await request;
}

function keyFile(folder: string, content: string): string {
  const path = join(folder, `key-${content.length}`);
  writeFileSync(path, content);
  return path;
}

export const PARSERS: Parser[] = [
  ['Hex', TEXT, (size) => on(repeated('5A ', size), codec.fromHex)],
  [
    'Frame, byte by byte',
    WIRE,
    (size) =>
      on(splitBytes(codec.encodeFrame({ type: 0x11, payload: filled(size) }), 1), (pieces) => {
        const assembler = new codec.FrameAssembler();
        for (const piece of pieces) assembler.push(piece).map(codec.decodeFrame);
      }),
  ],
  [
    'CCID message, byte by byte',
    WIRE,
    (size) =>
      on(splitBytes(ccidMessage(size), 1), (pieces) => {
        const assembler = new codec.CcidAssembler(65_554);
        for (const piece of pieces) assembler.push(piece);
      }),
  ],
  [
    'Chained response, 1-byte parts',
    WIRE,
    (size) => on(chain(size, 1), (parts) => drive(chainApdu(OK, 256), parts)),
  ],
  ['T=1 response, 1-byte blocks', WIRE, (size) => on(t1Blocks(size, 1), readT1)],
  ['61xx, 256-byte parts', 25 * 256, (size) => on(size / 256, fetchParts)],
  [
    'vpcd message, byte by byte',
    WIRE,
    (size) => on(splitBytes(concatBytes([size >> 8, size], filled(size)), 1), readVpcd),
  ],
  ['APDU', WIRE, (size) => on(apduOf(size), iso.parseApdu)],
  ['TLV, wide', WIRE, (size) => on(wideTlv(size), iso.parseTlv)],
  ['TLV, wide, encoding', WIRE, (size) => on(iso.parseTlv(wideTlv(size)), iso.encodeTlv)],
  [
    'TLV, wide, with opaque values',
    WIRE,
    (size) => on(codec.fromHex('A502127F'.repeat(size / 4)), iso.parseTlv),
  ],
  ['TLV, 32 deep', WIRE, (size) => on(iso.encodeTlv([nested(32, size)]), iso.parseTlv)],
  [
    'ATR, endless, explained',
    400,
    (size) => on(concatBytes([0x3b], filled(size / 2, 0x80), filled(size / 2, 0x81)), describeAtr),
  ],
  ['Script, blank lines and CRs', TEXT, (size) => on(repeated('\n\r\r\r\r', size), check)],
  ['Script, one line of spaces', TEXT, (size) => on(`00840000${' '.repeat(size)}08`, check)],
  ['Script, continued lines', TEXT, (size) => on(`00840000${repeated('\\\n', size)}08`, check)],
  [
    'Script, with expectations',
    TEXT,
    (size) => on(repeated('0084000002\nXXXX9000\n', size), (text) => check(text, 'acs')),
  ],
  ['Shell line', 13_000, (size) => on(codec.toHex(apduOf(size / 2)), parseLine)],
  [
    'Key file, a byte a line',
    WIRE,
    (size, folder) => refusing(keyFile(folder, repeated('5A\n', size)), readKeyFile, '16 bytes'),
  ],
  ['Option in seconds', 2000, (size) => refusing(`${'1'.repeat(size)}s`, seconds, 'seconds')],
  [
    'Saved simulator',
    TEXT,
    (size) => {
      const card = isoCard({ files: [{ id: 1, data: filled(size / 2) }] });
      const text = JSON.stringify(new SimulatedReader({ card }).save());
      return () => SimulatedReader.restore(JSON.parse(text));
    },
  ],
];

/** Copies all that it holds for each byte, to show that the measure can tell. */
export const QUADRATIC: Parser = [
  'Quadratic baseline',
  1000,
  (size) => () => {
    let held: number[] = [];
    for (let i = 0; i < size; i++) held = held.concat(i);
  },
];

/** Inputs of ten times a limit, or without end. */
export const refusals = (folder: string): [name: string, work: Work][] => [
  ['Frame', refusing({ type: 0x6f, payload: filled(655_340) }, codec.encodeFrame, '65534')],
  [
    'CCID message',
    refusing(ccidMessage(2710), (bytes) => new codec.CcidAssembler(271).push(bytes), 'limit'),
  ],
  [
    'Chained response',
    refusing(chain(655_380, 256), (parts) => drive(chainApdu(OK, 256), parts), 'too long'),
  ],
  ['T=1 response', refusing(t1Blocks(655_380, 254), readT1, 'longer than')],
  ['61xx', refusing(Infinity, fetchParts, '65536 bytes')],
  ['TLV nesting', refusing(iso.encodeTlv([nested(320, 1)]), iso.parseTlv, '32 levels')],
  [
    'Relay message',
    refusing(
      encodeMessage({ type: 'write', link: 1, payload: filled(5190) }).buffer,
      (data) => decodeMessage(data, 'server'),
      'bytes',
    ),
  ],
  ["A script's APDU", refusing('5A'.repeat(655_440), check, 'at most')],
  ['Key file', refusing(keyFile(folder, ' '.repeat(655_360)), readKeyFile, '64 kB')],
];

// Opening a card and reading 32 KiB where every packet takes one connection interval. It is a model,
// on a virtual clock: a radio may fit several packets in an interval, and a card takes time too.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { equalBytes, FrameAssembler } from '@acr3901/codec';
import { readBinary, select } from '@acr3901/iso7816';
import { openBluetooth } from '@acr3901/reader';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import type { ApduChannel, Endpoint, GattLink } from '@acr3901/types';
import { Clock } from '../test/soak/clock.js';
import { verdict } from './measure.js';
import { openAsAcsbt, openAsSmartCardIo } from './vendor-sequence.js';

const INTERVALS = [7.5, 30, 50];
const GOAL = 1.05;
const FILE = { id: 0x0101, data: Uint8Array.from({ length: 32 * 1024 }, (_, i) => i % 251) };

const packets = (frameSize: number): number => Math.ceil(frameSize / 20);
const plain = (payload: number): number => packets(4 + payload);
const sealed = (payload: number): number => packets(4 + 16 * Math.ceil((4 + payload) / 16));

/** The fewest packets, from the frame sizes alone: nothing optional, and the best mix of read sizes. */
function fewestPackets(): number {
  const reading = [0];
  for (let size = 1; size <= FILE.data.length; size++) {
    reading[size] = Infinity;
    for (let last = 1; last <= Math.min(size, 256); last++) {
      reading[size] = Math.min(reading[size], reading[size - last] + sealed(5) + sealed(last + 2));
    }
  }
  const subscription = 1;
  const handshake = plain(0) + plain(16) + plain(32) + plain(16);
  const powerOn = sealed(0) + sealed(isoCard().atr.length);
  const selection = sealed(7) + sealed(2);
  return subscription + handshake + powerOn + selection + reading[FILE.data.length];
}

type Open = (endpoint: Endpoint<GattLink>) => Promise<ApduChannel>;

const ours: Open = async (endpoint) => (await openBluetooth(endpoint)).connect();
const CONTENDERS: [name: string, open: Open, chunkSize?: number][] = [
  ['this SDK', ours],
  ['this SDK, chunkSize 250', ours, 250],
  ["the maker's acssmcio", async (endpoint) => openAsSmartCardIo(await endpoint.connect())],
  ["the maker's acsbt", async (endpoint) => openAsAcsbt(await endpoint.connect())],
];

async function onVirtualClock(work: () => Promise<void>): Promise<number> {
  const clock = new Clock();
  const uninstall = clock.install();
  let ended = false;
  const result = work().finally(() => {
    ended = true;
  });
  do await nextTurn();
  while (!ended && clock.step(false));
  uninstall();
  await result;
  return clock.now;
}

function milliseconds(connectionInterval: number, open: Open, chunkSize?: number): Promise<number> {
  return onVirtualClock(async () => {
    const card = await open(
      new SimulatedReader({ card: isoCard({ files: [FILE] }), connectionInterval }),
    );
    await select(card, { file: FILE.id }, { response: false });
    const data = await readBinary(card, { length: FILE.data.length, chunkSize });
    if (!equalBytes(data, FILE.data)) throw new Error('The file was misread.');
  });
}

/** The writes, reads and subscriptions until the card is ready, and how many commands they hold. */
async function openingCost(open: Open): Promise<string> {
  const link = await new SimulatedReader({ card: isoCard() }).connect();
  const commands = new FrameAssembler();
  let [operations, roundTrips] = [0, 0];
  const count = <Result>(operation: Result): Result => {
    operations++;
    return operation;
  };
  const counted: GattLink = {
    ...link,
    read: (from) => count(link.read(from)),
    subscribe: (to, listener) => count(link.subscribe(to, listener)),
    write(packet) {
      roundTrips += commands.push(packet).length;
      return count(link.write(packet));
    },
  };
  await open({ connect: async () => counted });
  return `${operations} GATT operations, ${roundTrips} round trips`;
}

console.log('From an open link to the first APDU, with a T=1 card');
for (const [name, open, chunkSize] of CONTENDERS) {
  if (!chunkSize) console.log(`  ${name.padEnd(26)}${await openingCost(open)}`);
}

const fewest = fewestPackets();
console.log('\nOpening a card and reading 32 KiB, in a model of one packet an interval');
for (const interval of INTERVALS) {
  const least = fewest * interval;
  const show = (name: string, ms: number): void =>
    console.log(
      `  ${name.padEnd(26)}${(ms / 1000).toFixed(3).padStart(8)} s ${(ms / least).toFixed(4)}x`,
    );
  console.log(`\nAt ${interval} ms`);
  show(`minimum, ${fewest} packets`, least);
  const times: number[] = [];
  for (const [name, open, chunkSize] of CONTENDERS) {
    times.push(await milliseconds(interval, open, chunkSize));
    show(name, times[times.length - 1]);
  }
  const [usual, tuned, smartCardIo, acsbt] = times;
  verdict('This SDK against the minimum', usual / least, GOAL, 4);
  verdict('This SDK against acssmcio', usual / smartCardIo, 1, 4);
  verdict('With chunkSize 250 against acsbt', tuned / acsbt, 1, 4);
}

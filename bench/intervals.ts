// Opening a card and reading 32 KiB, in the model where every packet takes one connection interval.
import { equalBytes, FrameAssembler } from '@acr3901/codec';
import { type ReadBinaryOptions, readBinary, select } from '@acr3901/iso7816';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import type { ApduChannel, GattLink } from '@acr3901/types';
import {
  exchangePackets,
  INTERVALS,
  type Open,
  openingPackets,
  openWithSdk,
  readingPackets,
  timeOnCard,
} from './intervals-model.js';
import { verdict } from './measure.js';
import { openAsAcsbt, openAsSmartCardIo } from './vendor-sequence.js';

const GOAL = 1.005;
const FILE = { id: 0x0101, data: Uint8Array.from({ length: 32 * 1024 }, (_, i) => i % 251) };
/** The maker's libraries suggest no read size, so their callers take the usual one. */
const USUAL = { length: FILE.data.length, chunkSize: 256 };

const LIBRARIES: [name: string, open: Open, options: ReadBinaryOptions][] = [
  ['this SDK', openWithSdk, {}],
  ["the maker's acssmcio", async (endpoint) => openAsSmartCardIo(await endpoint.connect()), USUAL],
  ["the maker's acsbt", async (endpoint) => openAsAcsbt(await endpoint.connect()), USUAL],
];

function timeToRead(interval: number, open: Open, options: ReadBinaryOptions): Promise<number> {
  const read = async (card: ApduChannel): Promise<void> => {
    await select(card, { file: FILE.id }, { response: false });
    const data = await readBinary(card, options);
    if (!equalBytes(data, FILE.data)) throw new Error('The file was misread.');
  };
  return timeOnCard(isoCard({ files: [FILE] }), interval, read, open);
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
for (const [name, open] of LIBRARIES) console.log(`  ${name.padEnd(26)}${await openingCost(open)}`);

const selection = exchangePackets(7, 2);
const fewest = openingPackets(isoCard().atr) + selection + readingPackets(FILE.data.length);
console.log('\nOpening a card and reading 32 KiB, in a model of one packet an interval');
for (const interval of INTERVALS) {
  const least = fewest * interval;
  const show = (name: string, ms: number): number => {
    console.log(
      `  ${name.padEnd(26)}${(ms / 1000).toFixed(3).padStart(8)} s ${(ms / least).toFixed(4)}x`,
    );
    return ms;
  };
  console.log(`\nAt ${interval} ms`);
  show(`minimum, ${fewest} packets`, least);
  const times: number[] = [];
  for (const [name, open, options] of LIBRARIES) {
    times.push(show(name, await timeToRead(interval, open, options)));
  }
  show('this SDK, chunkSize 256', await timeToRead(interval, openWithSdk, USUAL));
  const [ours, smartCardIo, acsbt] = times;
  verdict('This SDK against the minimum', ours / least, GOAL, 4);
  verdict('This SDK against acssmcio', ours / smartCardIo, 1, 4);
  verdict('This SDK against acsbt', ours / acsbt, 1, 4);
}

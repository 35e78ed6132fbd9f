// The host's own work for the longest short APDU, beside the two AES calls that it cannot avoid.

import { createRequire } from 'node:module';
import { concatBytes, equalBytes } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import type { GattLink } from '@acr3901/types';
import { COMMAND } from './apdu.js';
import { cpuTime, MACHINE, medians, verdict } from './measure.js';

const GOAL = 2.5;
/** Long enough for each contender to collect its own garbage, and not leave it to the next. */
const BATCH = 20_000;
const SAMPLES = 9;
const RESPONSE = concatBytes(new Uint8Array(256).fill(0xa5), [0x90, 0]);
/** Both frames are this long inside the envelope. */
const PADDED = 272;
const COMMAND_PACKETS = 14;

type Cbc = (
  key: Uint8Array,
  iv: Uint8Array,
  options: object,
) => Record<'encrypt' | 'decrypt', (data: Uint8Array) => Uint8Array>;
const fromAuth = createRequire(new URL('../packages/auth/', import.meta.url));
const cbc: Cbc = fromAuth('@noble/ciphers/aes.js').cbc;

/** A link to the simulator that can turn into one that costs nothing, by replaying its last reply. */
async function replayable(): Promise<{ link: GattLink; replay(): void }> {
  const real = await new SimulatedReader({ card: () => RESPONSE }).connect();
  const accepted = Promise.resolve();
  let notify = (_: Uint8Array): void => {};
  let reply: Uint8Array[] = [];
  let written = 0;
  const link: GattLink = {
    ...real,
    write(packet) {
      reply = [];
      return real.write(packet);
    },
    subscribe(to, listener) {
      if (to !== 'response') return real.subscribe(to, listener);
      notify = listener;
      return real.subscribe(to, (packet) => {
        reply.push(packet);
        listener(packet);
      });
    },
  };
  // The IV is always zero, so the same reply stays valid.
  const replay = (): void => {
    link.write = () => {
      if (++written % COMMAND_PACKETS === 0) for (const packet of reply) notify(packet);
      return accepted;
    };
  };
  return { link, replay };
}

const { link, replay } = await replayable();
const card = await (await openBluetooth({ connect: async () => link })).connect();
await card.exchange(COMMAND);
replay();
if (!equalBytes(await card.exchange(COMMAND), RESPONSE)) throw new Error('The replay is wrong.');

const [key, iv, block] = [16, 16, PADDED].map((size) => new Uint8Array(size).fill(size));
const contenders = [
  () => {
    for (let i = 0; i < BATCH; i++) {
      cbc(key, iv, { disablePadding: true }).encrypt(block);
      cbc(key, iv, { disablePadding: true }).decrypt(block);
    }
  },
  async () => {
    for (let i = 0; i < BATCH; i++) await card.exchange(COMMAND);
  },
  async () => {
    for (let i = 0; i < BATCH; i++) await card.transmit(COMMAND);
  },
];
await medians(contenders, 1);
const [aes, exchange, transmit] = (await medians(contenders, SAMPLES, cpuTime)).map(
  (ms) => (1000 * ms) / BATCH,
);
console.log(`Host time: ${MACHINE}`);
console.log(
  `A ${COMMAND.length}-byte command and a ${RESPONSE.length}-byte response, in processor time: median of ${SAMPLES} batches of ${BATCH}`,
);
console.log(
  `two bare AES calls ${aes.toFixed(1)} µs, exchange ${exchange.toFixed(1)} µs, transmit ${transmit.toFixed(1)} µs`,
);
verdict('exchange against AES', exchange / aes, GOAL);
console.log(`transmit, which adds a check and a transaction: ${(transmit / aes).toFixed(2)}`);

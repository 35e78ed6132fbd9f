// The server of bench/relay.ts. It has a process of its own, so that its memory is only its own.

import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { concatBytes, equalBytes } from '@acr3901/codec';
import { memoryLedger } from '@acr3901/keys';
import { type Card, openBluetooth } from '@acr3901/reader';
import { MAX_MESSAGE_SIZE, relayEndpoint } from '@acr3901/relay';
import { WebSocketServer } from 'ws';
import { COMMAND } from './apdu.js';
import { cpuTime } from './measure.js';
import { liveBytes } from './memory.js';

export interface Cost {
  /** Bytes that survive a collection, above those of the process with no reader. */
  live: number;
  /** The same for the peak of resident memory, garbage included. */
  resident: number;
  cpuMicroseconds: number;
}

const [readers, apdusEach] = process.argv.slice(2).map(Number);
const expected = concatBytes(COMMAND.subarray(5, 260), [0x90, 0]);

const server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload: MAX_MESSAGE_SIZE });
await once(server, 'listening');
const idle = { live: liveBytes(), resident: process.memoryUsage.rss() };
let peak = 0;
setInterval(() => {
  peak = Math.max(peak, process.memoryUsage.rss());
}, 20);

const cards = await new Promise<Card[]>((resolve) => {
  const opened: Card[] = [];
  server.on('connection', async (socket) => {
    const reader = await openBluetooth(relayEndpoint(socket), { ledger: memoryLedger() });
    const card = await reader.connect();
    if (opened.push(card) === readers) resolve(opened);
  });
  process.send?.((server.address() as AddressInfo).port);
});

async function exchangeAll(rounds: number): Promise<void> {
  await Promise.all(
    cards.map(async (card) => {
      for (let i = 0; i < rounds; i++) {
        if (!equalBytes(await card.exchange(COMMAND), expected)) throw new Error('Wrong answer.');
      }
    }),
  );
}

// The warm-up is where live memory is taken, with an APDU under way on every reader.
const warmUp = exchangeAll(Math.ceil(apdusEach / 4));
await new Promise(setImmediate);
const live = liveBytes() - idle.live;
await warmUp;
const before = cpuTime();
await exchangeAll(apdusEach);
const cpuMicroseconds = 1000 * (cpuTime() - before);
process.send?.({
  live,
  resident: peak - idle.resident,
  cpuMicroseconds,
} satisfies Cost);

// What the relay adds to an APDU on a slow network, and what each relayed reader costs a server.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { WebSocket, WebSocketServer } from 'ws';
import { COMMAND } from './apdu.js';
import { MACHINE, medians, verdict } from './measure.js';
import { nextMessage } from './processes.js';
import type { Cost } from './relay-server.js';

const ROUND_TRIP = 50;
const SAMPLES = 41;
const APDUS = 10_000;
const GOALS = { roundTrips: 1.2, bytesPerReader: 200_000, growth: 1.5 };

const simulated = (): SimulatedReader => new SimulatedReader({ card: createCard('iso') });
const portOf = (server: Server | WebSocketServer): number => (server.address() as AddressInfo).port;

/** A TCP proxy that holds every chunk for half the round trip. */
async function slowProxy(port: number): Promise<Server> {
  const pass = (from: Socket, to: Socket): void => {
    from.setNoDelay().on('error', () => to.destroy());
    from.on('data', (chunk) => setTimeout(() => to.write(chunk), ROUND_TRIP / 2));
    from.on('end', () => setTimeout(() => to.end(), ROUND_TRIP / 2));
  };
  const proxy = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    pass(near, far);
    pass(far, near);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return proxy;
}

async function latency(): Promise<void> {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const proxy = await slowProxy(portOf(server));
  const forwarding = forwardReader(new WebSocket(`ws://127.0.0.1:${portOf(proxy)}`), simulated());
  const [socket] = (await once(server, 'connection')) as [WebSocket];
  const relayedReader = await openBluetooth(relayEndpoint(socket), { ledger: memoryLedger() });
  const relayedCard = await relayedReader.connect();
  const localCard = await (await openBluetooth(simulated())).connect();
  const [network, local, relayed] = await medians(
    [
      () => Promise.all([once(socket, 'pong'), socket.ping()]),
      () => localCard.exchange(COMMAND),
      () => relayedCard.exchange(COMMAND),
    ],
    SAMPLES,
  );
  console.log(`\nA ${COMMAND.length}-byte APDU and its 257-byte answer, median of ${SAMPLES}`);
  console.log(
    `network ${network.toFixed(1)} ms, local ${local.toFixed(1)} ms, relayed ${relayed.toFixed(1)} ms`,
  );
  verdict('Round trips added', (relayed - local) / network, GOALS.roundTrips);
  await forwarding.close();
  proxy.close();
  server.close();
}

async function costOf(readers: number): Promise<Cost> {
  const server = fork(new URL('relay-server.ts', import.meta.url), [
    `${readers}`,
    `${APDUS / readers}`,
  ]);
  try {
    const url = `ws://127.0.0.1:${await nextMessage<number>(server)}`;
    const result = nextMessage<Cost>(server);
    for (let i = 0; i < readers; i++) {
      const socket = new WebSocket(url);
      forwardReader(socket, simulated());
      await once(socket, 'open');
    }
    const { live, resident, cpuMicroseconds } = await result;
    const cost = {
      live: live / readers,
      resident: resident / readers,
      cpuMicroseconds: cpuMicroseconds / APDUS,
    };
    const columns = [readers, cost.live / 1000, cost.resident / 1000, cost.cpuMicroseconds];
    console.log(columns.map((value) => value.toFixed(0).padStart(14)).join(''));
    return cost;
  } finally {
    server.kill();
  }
}

async function scale(): Promise<void> {
  console.log(`\nOne server process, every reader exchanging that APDU, ${APDUS} in all`);
  const headings = ['readers', 'live kB each', 'peak kB each', 'CPU µs/APDU'];
  console.log(headings.map((heading) => heading.padStart(14)).join(''));
  const few = await costOf(100);
  await costOf(500);
  const many = await costOf(1000);
  verdict('Peak kB a reader at 1,000', many.resident / 1000, GOALS.bytesPerReader / 1000);
  verdict('Live memory a reader, 1,000 against 100', many.live / few.live, GOALS.growth);
  verdict(
    'CPU an APDU, 1,000 against 100',
    many.cpuMicroseconds / few.cpuMicroseconds,
    GOALS.growth,
  );
}

console.log(`Relay: ${MACHINE}`);
await latency();
await scale();

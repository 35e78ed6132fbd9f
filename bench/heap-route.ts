// One route of bench/heap.ts. Both ends of the link are in this process, so both are measured.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { memoryLedger } from '@acr3901/keys';
import { openBluetooth, openUsb, type Reader, type ReaderOptions } from '@acr3901/reader';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { WebSocket, WebSocketServer } from 'ws';
import { liveBytes } from './memory.js';

export interface Heap {
  warm: number;
  halfway: number;
  end: number;
}
export type Route = keyof typeof ROUTES;

const simulator = new SimulatedReader({ card: createCard('iso') });
const leaked: number[] = [];
let sent = 0;
let traced = 0;

const ROUTES = {
  Bluetooth: (options) => openBluetooth(simulator, options),
  USB: (options) => openUsb(simulator.usb(), options),
  async relay(options) {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    forwardReader(new WebSocket(`ws://127.0.0.1:${port}`), simulator);
    const [socket] = (await once(server, 'connection')) as [WebSocket];
    return openBluetooth(relayEndpoint(socket), { ...options, ledger: memoryLedger() });
  },
  /** USB, keeping one number for each APDU. */
  'leaking baseline': (options) =>
    openUsb(simulator.usb(), {
      trace(event) {
        options.trace?.(event);
        leaked[sent] = sent;
      },
    }),
} satisfies Record<string, (options: ReaderOptions) => Promise<Reader>>;

const [route, warmUp, apdus] = process.argv.slice(2);
const { signal } = new AbortController();
const reader = await ROUTES[route as Route]({ trace: () => traced++ });
const card = await reader.connect();

async function echo(channel: Pick<typeof card, 'transmit'>): Promise<void> {
  const byte = sent++ & 0xff;
  const { data } = await channel.transmit(Uint8Array.of(0x80, 0xee, 0, 0, 1, byte, 0), { signal });
  if (data[0] !== byte) throw new Error('Wrong answer.');
}

/** Every second APDU is in a transaction of its own. */
async function liveAfter(count: number): Promise<number> {
  for (let i = 0; i < count; i += 2) {
    await echo(card);
    await card.transaction(echo, { signal });
  }
  await nextTurn();
  return liveBytes();
}

const heap: Heap = {
  warm: await liveAfter(Number(warmUp)),
  halfway: await liveAfter(Number(apdus) / 2),
  end: await liveAfter(Number(apdus) / 2),
};
if (traced < sent) throw new Error('The trace missed APDUs.');
process.send?.(heap, () => process.exit());

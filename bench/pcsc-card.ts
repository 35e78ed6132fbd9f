// The card's side of bench/pcsc.ts. It has a process of its own, so that it shares no event loop
// with the contenders, and runs where 127.0.0.1 is the private pcscd's.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { fromHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { VPCD_PORT } from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin } from '@acr3901-internal/testing/pcsc/twin';
import { serveCard } from '@acr3901-internal/testing/pcsc/vpcd-card';
import { Bridge } from '../packages/pcsc-bridge/src/bridge.js';
import { loadQuickAck } from '../packages/pcsc-bridge/src/quick-ack.js';
import { VpcdLink } from '../packages/pcsc-bridge/src/vpcd.js';

const [route, folder] = process.argv.slice(2);
const answer = fromHex('0102030405060708 9000');
const card = { atr: fromHex('3B 80 80 01 01'), exchange: (): Uint8Array => answer };
const quickAck = await loadQuickAck();

async function dial(port: number): Promise<Socket> {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  return socket;
}

/** Reports how long each body trails its length, where the two arrive apart. */
function timeGaps(socket: Socket): Socket {
  let lengthAt: number | undefined;
  return socket.on('data', (chunk: Uint8Array) => {
    if (lengthAt !== undefined && chunk.length > 1) process.send?.(performance.now() - lengthAt);
    lengthAt = chunk.length === 2 ? performance.now() : undefined;
  });
}

async function bridge(link: () => Promise<VpcdLink>): Promise<void> {
  const reader = await openBluetooth(new SimulatedReader({ card }));
  const { signal } = new AbortController();
  void new Bridge(reader, { dial: link, report: () => {}, signal }).run();
}

if (route === 'libccid') {
  const usb = new SimulatedReader({ card }).usb('tpdu');
  process.send?.((await startTwin(folder, usb)).config);
} else {
  if (!quickAck) throw new Error('This benchmark needs the optional package koffi.');
  if (route === 'vpcd') serveCard(await dial(VPCD_PORT), card, quickAck);
  else {
    await bridge(async () => new VpcdLink(await dial(VPCD_PORT), quickAck));
    await bridge(async () => new VpcdLink(timeGaps(await dial(VPCD_PORT + 1))));
  }
  process.send?.('');
}

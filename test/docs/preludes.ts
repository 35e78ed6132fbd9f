// What the manual's fragments take for granted.

const READER = `
import * as sdk from '@acr3901/reader';
import * as simulated from '@acr3901/simulator';
const openWith = (card: simulated.SimulatedCard) =>
  sdk.openBluetooth(new simulated.SimulatedReader({ card }));`;

const CARD = `${READER}
const reader = await openWith(simulated.isoCard());
const card = await reader.connect();`;

const chip = (model: string, values = '') => `${READER}
import { openMemoryCard } from '@acr3901/memory-cards';
const channel = await (await openWith(simulated.memoryChip('${model}'))).connect({ memoryCard: true });
${values}`;

const KEY = `const masterKey = 'FF'.repeat(16);`;

interface Prelude {
  before?: string;
  /** For a fragment that prints nothing to show that it has worked. */
  after?: string;
  /** Matches the whole output, where the comments do not give it letter for letter. */
  prints?: RegExp;
}

/** By a text that one block alone holds. A block that is not here is a whole program. */
export const PRELUDES: Record<string, Prelude> = {
  'await scanBluetooth()': {
    after: 'await reader.close();',
    prints: /id: .*name: 'ACR3901U-S1-001234',\s+rssi: /s,
  },
  "from '@stoprocent/noble'": {
    before: `
      import { openBluetooth } from '@acr3901/reader';
      import { nobleEndpoint } from '@acr3901/transport-node/bluetooth';`,
  },
  'await listUsbReaders()': {
    after: 'await reader.close();',
    prints: /^\[ \{ id: '1-2', name: 'ACS ACR3901U ICC Reader' \} \]\n$/,
  },
  'await verifyPin(': { before: CARD, prints: /^(\d+\n)+$/ },
  "openMemoryCard(channel, 'SLE4442')": {
    before: `${READER}
      const reader = await openWith(simulated.memoryChip('SLE4442'));
      const code = 'FFFFFF';`,
  },
  "'AT24C1024'": { before: chip('AT24C1024'), prints: /^(0\.\d+\n)+1\n$/ },
  "'AT88SC1608'": { before: chip('AT88SC1608', `const password = 'FFFFFF';`) },
  "'SLE4428'": { before: chip('SLE4428', `const code = 'FFFF', serialNumber = '01020304';`) },
  "'SLE4436'": {
    before: chip('SLE4436'),
    after: 'console.log((await card.read(0x0c, 1))[0] < units);',
    prints: /^true\n$/,
  },
  "'SLE4404'": { before: chip('SLE4404', `const code = 'FFFF', memoryCode = 'FFFFFFFF';`) },
  "'AT88SC102'": { before: chip('AT88SC102', `const code = 'FFFF', key = 'FF'.repeat(6);`) },
  'card.transaction(': { before: CARD },
  'reader.rewriteMasterKey(': {
    before: `${CARD}
      const newKey = '5A'.repeat(16);
      const vault = { store: (...keys: Uint8Array[]) => console.log(keys.map((key) => key[0])) };`,
    prints: /^\[ 255, 90, \d+ \]\n$/,
  },
  'simulator.insert(': {
    before: `
      import { openBluetooth } from '@acr3901/reader';
      import { SimulatedReader } from '@acr3901/simulator';
      const simulator = new SimulatedReader();`,
    after: `
      const card = await (await openBluetooth(simulator)).connect();
      for (const apdu of ['00A40000', '00B0000001']) console.log((await card.transmit(apdu)).sw.toString(16));`,
    prints: /^9000\n6d00\n$/,
  },
  'button.onclick': {
    before: `${KEY} const button = {} as HTMLButtonElement;`,
    after: 'await button.onclick?.({} as PointerEvent);',
  },
  // Whatever address the page gives, its socket goes to this server on loopback.
  'forwardReader(': {
    before: `
      import { once } from 'node:events';
      import type { AddressInfo } from 'node:net';
      import { openBluetooth } from '@acr3901/reader';
      import * as relay from '@acr3901/relay';
      import { requestReader } from '@acr3901/transport-web';
      import { WebSocket, WebSocketServer } from 'ws';
      ${KEY} const token = 'token', serial = 'SIM-000001';
      const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      await once(server, 'listening');
      const url = 'ws://127.0.0.1:' + (server.address() as AddressInfo).port;
      const near = relay.openRelaySocket(url, { token, WebSocket });
      const socket: WebSocket = (await once(server, 'connection'))[0];
      const openRelaySocket: typeof relay.openRelaySocket = () => near;
      const { forwardReader, relayEndpoint } = relay;`,
    after: 'console.log(await reader.presence()); await forwarding.close(); server.close();',
    prints: /^present\n$/,
  },
};

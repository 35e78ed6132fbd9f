// What the manual's fragments take for granted.

const READER = `
import * as sdk from '@acr3901/reader';
import * as simulated from '@acr3901/simulator';
const openWith = (card: simulated.SimulatedCard) =>
  sdk.openBluetooth(new simulated.SimulatedReader({ card }));`;

const CARD = `${READER}
const reader = await openWith(simulated.isoCard());
const card = await reader.connect();`;

const KEY = `const masterKey = 'FF'.repeat(16);`;

const THAI_CARD = `
import { createSpecimen } from '@acr3901/simulator/specimens';
const specimen = createSpecimen('thai-id');
const atr = Buffer.from(specimen.atr);
const transmit = async (command: Buffer) => Buffer.from(await specimen.exchange(command));`;

interface Prelude {
  before?: string;
  /** For a fragment that prints nothing to show that it has worked. */
  after?: string;
  /** Matches the whole output, where the comments do not give it letter for letter. */
  prints?: RegExp;
}

/** By a text that one block alone holds. A block that is not here is a whole program. */
export const PRELUDES: Record<string, Prelude> = {
  'card.transaction(': { before: CARD },
  // These two have the signatures of smartcard 3.9.0 and nfc-pcsc 0.8.1, which need a compiler.
  'devices.start()': {
    before: `${THAI_CARD}
      const card = { atr, protocol: 1, transmit: (command: Buffer, _: { maxRecvLength: number }) => transmit(command) };
      let inserted: (event: { card: typeof card }) => void;
      const devices = {
        on: (_: 'card-inserted', listener: typeof inserted) => { inserted = listener; },
        start: () => inserted({ card }),
      };`,
  },
  'reader.autoProcessing': {
    before: `${THAI_CARD}
      const reader = {
        autoProcessing: true,
        connection: { protocol: 1 },
        transmit: (command: Buffer, _longestResponse: number) => transmit(command),
        on: (_: 'card', listener: (card: { atr: Buffer }) => void) => listener({ atr }),
      };
      const nfc = { on: (_: 'reader', listener: (found: typeof reader) => void) => listener(reader) };`,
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
      import { fileLedger } from '@acr3901/keys/node';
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

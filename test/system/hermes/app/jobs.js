// What an app does with the SDK. Each job's result is printed as JSON.
import { describeCard, readCard } from '@acr3901/cards';
import { downloadTachograph, verifyTachograph } from '@acr3901/cards/tachograph';
import { toHex } from '@acr3901/codec';
import { examineBluetooth, formatReport } from '@acr3901/diagnostics';
import { keyLedger } from '@acr3901/keys';
import { openMemoryCard } from '@acr3901/memory-cards';
import { verifyChain } from '@acr3901/pki';
import { openBluetooth } from '@acr3901/reader';
import { forwardReader, openRelaySocket, relayEndpoint } from '@acr3901/relay';
import { isoCard, memoryChip } from '@acr3901/simulator';
import {
  createSpecimen,
  SPECIMEN_TYPES,
  specimenRoot,
  specimenTachographRoots,
} from '@acr3901/simulator/specimens';
import { bleManagerEndpoint } from '@acr3901/transport-mobile/ble-manager';
import BleManager from 'react-native-ble-manager';
import { MASTER_KEY as masterKey, simulator } from './native.js';
import { signingJobs } from './signing.js';

const stored = new Map();
const ledger = keyLedger({
  getItem: async (name) => stored.get(name) ?? null,
  setItem: async (name, value) => void stored.set(name, value),
  removeItem: async (name) => void stored.delete(name),
});
const endpoint = bleManagerEndpoint(BleManager);

const failure = (call) =>
  call.then(
    () => 'no error',
    ({ code, reason, message }) => ({ code, reason, message }),
  );

async function withCard(card, work, through = endpoint) {
  simulator.insert(card);
  const reader = await openBluetooth(through, { masterKey, ledger });
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}

const read = (type) =>
  withCard(createSpecimen(type), async (reader) => {
    const data = await readCard(await reader.waitForCard(), { photo: true });
    return { type: data.type, ...describeCard(data), photo: data.photo && toHex(data.photo) };
  });

export const JOBS = {
  engine: () => ({
    hermes: HermesInternal.getRuntimeProperties()['OSS Release Version'],
    navigator: navigator.product,
    lacks: ['TextDecoder', 'structuredClone', 'crypto', 'Buffer'].filter(
      (name) => !(name in globalThis),
    ),
  }),

  async withoutRandom() {
    const error = await failure(openBluetooth(endpoint, { masterKey: '00'.repeat(16), ledger }));
    require('react-native-get-random-values');
    return { error, spent: simulator.failedAttempts, records: stored.size };
  },

  ...Object.fromEntries(SPECIMEN_TYPES.map((type) => [type, () => read(type)])),

  async verification() {
    const card = createSpecimen('tachograph', { generation: 1 });
    const anchors = specimenTachographRoots('p256');
    const file = await downloadTachograph({ exchange: async (apdu) => card.exchange(apdu) });
    return [
      verifyTachograph(file, { anchors }).valid,
      verifyTachograph(file).valid,
      verifyChain({ certificates: [specimenRoot()], anchors: [specimenRoot()], role: 'authority' })
        .trusted,
    ];
  },
  ...signingJobs(withCard),

  memory: () =>
    withCard(memoryChip('SLE4442'), async (reader) => {
      const card = await openMemoryCard(await reader.connect({ memoryCard: true }), 'SLE4442');
      const blank = await card.dump();
      await card.presentCode('FFFFFF');
      await card.write(0x40, Uint8Array.of(0xca, 0xfe));
      const written = await card.dump();
      await card.restore(blank.data);
      return [blank, written, await card.dump()].map(({ data }) => toHex(data));
    }),

  interruptions: () =>
    withCard(isoCard(), async (reader) => {
      const challenge = async (options) => (await reader.connect()).transmit('0084000008', options);
      await challenge();
      const controller = new AbortController();
      setTimeout(() => controller.abort(), 1);
      const aborted = await failure(challenge({ signal: controller.signal }));
      await challenge();
      simulator.inject({ type: 'drop-link-after' });
      const dropped = await failure(challenge());
      return [aborted.code, dropped.code, (await challenge()).sw];
    }),

  async diagnostics() {
    const report = await examineBluetooth(endpoint, { masterKey, ledger, simulated: true });
    return {
      error: report.error,
      statuses: report.reader.map(({ status }) => status),
      lines: formatReport(report),
    };
  },

  async relay() {
    const address = 'wss://cards.example/relay';
    forwardReader(openRelaySocket(address, { token: 'abc' }), endpoint);
    const server = relayEndpoint(new WebSocket(address));
    const challenge = async (reader) => (await reader.connect()).transmit('0084000008');
    const { data, sw } = await withCard(isoCard(), challenge, server);
    await server.close();
    return { length: data.length, sw };
  },

  async wrongKey() {
    const open = () => failure(openBluetooth(endpoint, { masterKey: '00'.repeat(16), ledger }));
    return { errors: [await open(), await open()], spent: simulator.failedAttempts };
  },
};

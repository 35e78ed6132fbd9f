import { decodeBattery, decodeText, firmwareFeatures } from '@acr3901/ccid';
import { toHex } from '@acr3901/codec';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { Acr3901Error, type Endpoint, GATT, type GattLink, type KeyLedger } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { CARD_CHECKS, probeCard } from './card.js';
import { type EscapeCheck, hasVersion, probeEscapes, quoted } from './escapes.js';
import { observed, plural } from './finding.js';
import type { BluetoothExamineOptions, KeyRecords } from './options.js';
import { RawLink } from './raw-link.js';
import { mask } from './redact.js';
import type { DiagnosticRun } from './run.js';
import { Sniffer } from './sniffer.js';
import { evaluateStatuses, evaluateTraffic, TRAFFIC_CHECKS } from './traffic.js';

/** Many connection intervals, for a status that the reader sends on subscribing. */
const STATUS_TIME = 500;
const ESCAPES: EscapeCheck[] = ['serial', 'firmware', 'tx-power', 'random'];

async function probeGatt(run: DiagnosticRun, raw: RawLink, name?: string): Promise<void> {
  const read = (from: Parameters<GattLink['read']>[0]): Promise<Uint8Array> =>
    raw.call((link) => link.read(from));
  const isOurs = (text: string): boolean => text.toUpperCase().startsWith(GATT.namePrefix);

  run.record('name', observed(isOurs(name ?? ''), name ? mask(name) : 'no name'));
  // First, so that it can be kept out of the other strings.
  await run.probe('gatt-serial', async () => {
    const text = decodeText(await read('serial'));
    run.redactor.add(text);
    const matches = /\d{6}$/.test(text) && name?.endsWith(text.slice(-6)) === true;
    return observed(matches, `${mask(text)}, ${matches ? 'with' : 'without'} the name's digits`);
  });
  await run.probe('gatt-model', async () => {
    const text = decodeText(await read('model'));
    return observed(isOurs(text), mask(text));
  });
  await run.probe('gatt-maker', async () => {
    const text = decodeText(await read('manufacturer'));
    return observed(text === 'ACS', quoted(run, text));
  });
  await run.probe('gatt-firmware', async () => {
    const text = decodeText(await read('firmware'));
    const { setParameters, apdu2 } = firmwareFeatures(text);
    const has = (yes: boolean): string => (yes ? 'with' : 'without');
    const features = `${has(setParameters)} set parameters, ${has(apdu2)} extended APDUs`;
    return observed(hasVersion(text), `${quoted(run, text)}: ${features}`);
  });
  await run.probe('battery', async () => {
    const value = await read('battery');
    if (value.length !== 1) return observed(false, plural(value.length, 'byte'));
    return observed(true, `${toHex(value)} (${decodeBattery(value).state})`);
  });
}

async function probeWithoutKey(run: DiagnosticRun, raw: RawLink, sniffer: Sniffer): Promise<void> {
  await run.probe('status', async () => {
    await raw.call((link) => link.subscribe('status', () => {}));
    await sleep(STATUS_TIME);
    return evaluateStatuses(sniffer);
  });
  run.skip(
    ['handshake', ...ESCAPES, 'presence', ...CARD_CHECKS, ...TRAFFIC_CHECKS],
    'they need the key',
  );
  run.advice =
    'No key was tried, since this one is not known to work on this reader. For the whole ' +
    'report, connect once with the right key (the command is "acr3901 info"), then check again.';
}

/** Lets a key be tried only if it worked last time, which another program may change until our turn. */
const onlyProven = (ledger: KeyRecords): KeyLedger => ({
  async begin(id, key, options) {
    const attempt = await ledger.begin(id, key, options);
    if ((await ledger.verdict(id, key).catch(() => undefined)) === 'worked') return attempt;
    await attempt.end('unsent');
    throw new Acr3901Error(
      'CONSENT_REQUIRED',
      'This key is not known to work on this reader, so trying it could spend an attempt.',
    );
  },
});

export async function probeBluetooth(
  run: DiagnosticRun,
  endpoint: Endpoint<GattLink>,
  { masterKey, ledger, packetDelay }: BluetoothExamineOptions & { masterKey: Uint8Array },
): Promise<void> {
  const sniffer = new Sniffer(masterKey);
  const raw = new RawLink(run, endpoint, sniffer);
  let handshakes = 0;
  const authenticate = async (records: KeyRecords): Promise<Reader> => {
    if (handshakes++ > 0) await raw.close();
    const link = await raw.current();
    // The ledger is written in mid-handshake, so make sure beforehand that it can be.
    const trial = await onlyProven(records).begin(link.id, masterKey, { signal: run.signal });
    await trial.beforeProof().finally(() => trial.end('unsent'));
    run.throwIfAborted();
    try {
      // With no signal: a handshake that is left half done may count as an attempt.
      const options = { ...run.options, signal: undefined, masterKey, packetDelay };
      const reader = await openBluetooth(
        { connect: async () => link },
        { ...options, ledger: onlyProven(records) },
      );
      run.record('handshake', observed(true, 'each side proved that it has the key'));
      return reader;
    } catch (error) {
      run.record('handshake', { status: 'failed', seen: run.describe(error) });
      throw error;
    }
  };

  try {
    const { id, name } = await raw.current();
    run.redactor.add(id);
    run.redactor.add(name);
    await probeGatt(run, raw, name);
    if (!ledger || (await ledger.verdict(id, masterKey)) !== 'worked')
      return await probeWithoutKey(run, raw, sniffer);
    try {
      await run.withReader(
        () => authenticate(ledger),
        async (getReader) => {
          await probeEscapes(run, getReader, ESCAPES);
          await probeCard(run, getReader, ['05', '0A']);
        },
      );
    } finally {
      if (sniffer.frames.length > 0) run.record('status', evaluateStatuses(sniffer));
      evaluateTraffic(run, sniffer);
    }
  } finally {
    await raw.close();
  }
}

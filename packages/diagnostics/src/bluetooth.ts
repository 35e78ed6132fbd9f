import { decodeBattery, decodeText, firmwareFeatures } from '@acr3901/ccid';
import { toHex } from '@acr3901/codec';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { Acr3901Error, type Endpoint, GATT, type GattLink, type KeyLedger } from '@acr3901/types';
import { CARD_POINTS, probeCard } from './card.js';
import { type ControlPoint, hasVersion, probeControl, quoted } from './control.js';
import { type Examination, interrupted } from './examination.js';
import { counted, judged } from './finding.js';
import { Links } from './links.js';
import type { BluetoothExamineOptions, KeyRecords } from './options.js';
import { formOf } from './privacy.js';
import { Tap } from './tap.js';
import { judgeStatuses, judgeTraffic, TRAFFIC_POINTS } from './traffic.js';

/** Many connection intervals, for a status that the reader sends on subscribing. */
const STATUS_TIME = 500;
const CONTROL: ControlPoint[] = ['serial', 'firmware', 'tx-power', 'random'];

async function probeGatt(exam: Examination, links: Links, name?: string): Promise<void> {
  const read = (from: Parameters<GattLink['read']>[0]): Promise<Uint8Array> =>
    links.call((link) => link.read(from));
  const isOurs = (text: string): boolean => text.toUpperCase().startsWith(GATT.namePrefix);

  exam.record('name', judged(isOurs(name ?? ''), name ? formOf(name) : 'no name'));
  // First, so that it can be kept out of the other strings.
  await exam.probe('gatt-serial', async () => {
    const text = decodeText(await read('serial'));
    exam.scrubber.hide(text);
    const matches = /\d{6}$/.test(text) && name?.endsWith(text.slice(-6)) === true;
    return judged(matches, `${formOf(text)}, ${matches ? 'with' : 'without'} the name's digits`);
  });
  await exam.probe('gatt-model', async () => {
    const text = decodeText(await read('model'));
    return judged(isOurs(text), formOf(text));
  });
  await exam.probe('gatt-maker', async () => {
    const text = decodeText(await read('manufacturer'));
    return judged(text === 'ACS', quoted(exam, text));
  });
  await exam.probe('gatt-firmware', async () => {
    const text = decodeText(await read('firmware'));
    const { setParameters, apdu2 } = firmwareFeatures(text);
    const has = (yes: boolean): string => (yes ? 'with' : 'without');
    const features = `${has(setParameters)} set parameters, ${has(apdu2)} extended APDUs`;
    return judged(hasVersion(text), `${quoted(exam, text)}: ${features}`);
  });
  await exam.probe('battery', async () => {
    const value = await read('battery');
    if (value.length !== 1) return judged(false, counted(value.length, 'byte'));
    return judged(true, `${toHex(value)} (${decodeBattery(value).state})`);
  });
}

async function probeWithoutKey(exam: Examination, links: Links, tap: Tap): Promise<void> {
  await exam.probe('status', async () => {
    await links.call((link) => link.subscribe('status', () => {}));
    await new Promise((resolve) => setTimeout(resolve, STATUS_TIME));
    return judgeStatuses(tap);
  });
  exam.skip(
    ['handshake', ...CONTROL, 'presence', ...CARD_POINTS, ...TRAFFIC_POINTS],
    'they need the key',
  );
  exam.advice =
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
  exam: Examination,
  endpoint: Endpoint<GattLink>,
  { masterKey, ledger, packetDelay }: BluetoothExamineOptions & { masterKey: Uint8Array },
): Promise<void> {
  const tap = new Tap(masterKey);
  const links = new Links(exam, endpoint, tap);
  let handshakes = 0;
  const authenticate = async (records: KeyRecords): Promise<Reader> => {
    if (handshakes++ > 0) await links.close();
    const link = await links.current();
    // The ledger is written in mid-handshake, so make sure beforehand that it can be.
    const trial = await onlyProven(records).begin(link.id, masterKey, { signal: exam.signal });
    await trial.beforeProof().finally(() => trial.end('unsent'));
    if (exam.signal?.aborted) throw interrupted();
    try {
      // With no signal: a handshake that is left half done may count as an attempt.
      const options = { ...exam.options, signal: undefined, masterKey, packetDelay };
      const reader = await openBluetooth(
        { connect: async () => link },
        { ...options, ledger: onlyProven(records) },
      );
      exam.record('handshake', judged(true, 'each side proved that it has the key'));
      return reader;
    } catch (error) {
      exam.record('handshake', { status: 'failed', seen: exam.describe(error) });
      throw error;
    }
  };

  try {
    const { id, name } = await links.current();
    exam.scrubber.hide(id);
    exam.scrubber.hide(name);
    await probeGatt(exam, links, name);
    if (!ledger || (await ledger.verdict(id, masterKey)) !== 'worked')
      return await probeWithoutKey(exam, links, tap);
    try {
      await exam.withAccess(
        () => authenticate(ledger),
        async (access) => {
          await probeControl(exam, access, CONTROL);
          await probeCard(exam, access, ['05', '0A']);
        },
      );
    } finally {
      if (tap.frames.length > 0) exam.record('status', judgeStatuses(tap));
      judgeTraffic(exam, tap);
    }
  } finally {
    await links.close();
  }
}

import { defaultMasterKey, toMasterKey } from '@acr3901/auth';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type Endpoint,
  type Slot,
  type UsbLink,
} from '@acr3901/types';
import { probeBluetooth } from './bluetooth.js';
import { UNOBSERVABLE } from './checks.js';
import type { BluetoothExamineOptions, ExamineOptions, KeyRecords } from './options.js';
import type { ReaderReport } from './report.js';
import { DiagnosticRun } from './run.js';
import { probePcsc, probeUsb } from './wired.js';

type Route = keyof typeof UNOBSERVABLE;

const PLUG_IN = 'Check that it is plugged in, with its switch on USB.';
const NOT_FOUND_ADVICE: Record<Route, string> = {
  ble: 'Check that it is awake, in range, on Bluetooth and not connected elsewhere.',
  pcsc: PLUG_IN,
  usb: PLUG_IN,
};

/** The error with nothing that identifies anyone. Some list the readers' names and addresses. */
function redactError(
  error: unknown,
  { redactor }: DiagnosticRun,
  route: Route,
): ReaderReport['error'] {
  if (!(error instanceof Acr3901Error)) {
    return { code: 'UNAVAILABLE', message: redactor.redact(`Unexpected failure: ${error}`) };
  }
  const { code, reason, readerCode } = error;
  let message = redactor.redact(error.message);
  if (code === 'NOT_FOUND') message = `No such reader was found. ${NOT_FOUND_ADVICE[route]}`;
  if (reason === 'several-readers') message = 'Several readers match.';
  return { code, message, reason, readerCode };
}

async function examine(
  route: Route,
  options: ExamineOptions,
  probe: (run: DiagnosticRun) => Promise<void>,
): Promise<ReaderReport> {
  const { simulated = false, machine = [] } = options;
  const run = new DiagnosticRun(options);
  let error: ReaderReport['error'];
  try {
    await probe(run);
    for (const [check, why] of UNOBSERVABLE[route]) run.skip([check], why);
  } catch (thrown) {
    error = redactError(thrown, run, route);
  }
  const { findings: reader, advice } = run;
  return { route: simulated ? 'sim' : route, simulated, machine, reader, advice, error };
}

const ledgerOf = ({ ledger }: BluetoothEndpoint): KeyRecords | undefined =>
  typeof ledger === 'object' && 'verdict' in ledger ? (ledger as KeyRecords) : undefined;

/**
 * Finds out what a reader's firmware does over Bluetooth. It changes nothing, and tries no key
 * that is not known to work. If the reader fails, the report says so: only a malformed key rejects.
 * @example console.log(formatReport(await examineBluetooth(endpoint)).join('\n'));
 */
export async function examineBluetooth(
  endpoint: BluetoothEndpoint,
  options: BluetoothExamineOptions = {},
): Promise<ReaderReport> {
  const masterKey = toMasterKey(options.masterKey ?? defaultMasterKey());
  const { ledger = ledgerOf(endpoint) } = options;
  return examine('ble', options, (run) =>
    probeBluetooth(run, endpoint, { ...options, masterKey, ledger }),
  );
}

/** As `examineBluetooth`, over raw USB, which needs no key. */
export const examineUsb = (
  endpoint: Endpoint<UsbLink>,
  options: ExamineOptions = {},
): Promise<ReaderReport> => examine('usb', options, (run) => probeUsb(run, endpoint));

/** As `examineUsb`, through PC/SC. The card is left alone, since another program may be using it. */
export const examinePcsc = (
  endpoint: Endpoint<Slot>,
  options: ExamineOptions = {},
): Promise<ReaderReport> => examine('pcsc', options, (run) => probePcsc(run, endpoint));

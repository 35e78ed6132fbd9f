import { defaultMasterKey, toMasterKey } from '@acr3901/auth';
import {
  Acr3901Error,
  type Endpoint,
  type GattLink,
  type Slot,
  type UsbLink,
} from '@acr3901/types';
import { probeBluetooth } from './bluetooth.js';
import { Examination } from './examination.js';
import type { BluetoothExamineOptions, ExamineOptions } from './options.js';
import { OUT_OF_REACH } from './points.js';
import type { ReaderReport } from './report.js';
import { probePcsc, probeUsb } from './wired.js';

type Route = keyof typeof OUT_OF_REACH;

const PLUG_IN = 'Check that it is plugged in, with its switch on USB.';
const WHERE: Record<Route, string> = {
  ble: 'Check that it is awake, in range, on Bluetooth and not connected elsewhere.',
  pcsc: PLUG_IN,
  usb: PLUG_IN,
};

/** The error with nothing that identifies anyone. Some list the readers' names and addresses. */
function anonymous(error: unknown, { scrubber }: Examination, route: Route): ReaderReport['error'] {
  if (!(error instanceof Acr3901Error)) {
    return { code: 'UNAVAILABLE', message: scrubber.clean(`Unexpected failure: ${error}`) };
  }
  const { code, reason, readerCode } = error;
  let message = scrubber.clean(error.message);
  if (code === 'NOT_FOUND') message = `No such reader was found. ${WHERE[route]}`;
  if (reason === 'several-readers') message = 'Several readers match.';
  return { code, message, reason, readerCode };
}

async function examine(
  route: Route,
  options: ExamineOptions,
  probe: (exam: Examination) => Promise<void>,
): Promise<ReaderReport> {
  const { simulated = false, machine = [] } = options;
  const exam = new Examination(options);
  let error: ReaderReport['error'];
  try {
    await probe(exam);
    for (const [point, why] of OUT_OF_REACH[route]) exam.skip([point], why);
  } catch (thrown) {
    error = anonymous(thrown, exam, route);
  }
  const { findings: reader, advice } = exam;
  return { route: simulated ? 'sim' : route, simulated, machine, reader, advice, error };
}

/**
 * Finds out what a reader's firmware does over Bluetooth. It changes nothing, and tries no key
 * that is not known to work. If the reader fails, the report says so: only a malformed key rejects.
 * @example console.log(formatReport(await examineBluetooth(endpoint, { ledger })).join('\n'));
 */
export async function examineBluetooth(
  endpoint: Endpoint<GattLink>,
  options: BluetoothExamineOptions = {},
): Promise<ReaderReport> {
  const masterKey = toMasterKey(options.masterKey ?? defaultMasterKey());
  return examine('ble', options, (exam) =>
    probeBluetooth(exam, endpoint, { ...options, masterKey }),
  );
}

/** As `examineBluetooth`, over raw USB, which needs no key. */
export const examineUsb = (
  endpoint: Endpoint<UsbLink>,
  options: ExamineOptions = {},
): Promise<ReaderReport> => examine('usb', options, (exam) => probeUsb(exam, endpoint));

/** As `examineUsb`, through PC/SC. The card is left alone, since another program may be using it. */
export const examinePcsc = (
  endpoint: Endpoint<Slot>,
  options: ExamineOptions = {},
): Promise<ReaderReport> => examine('pcsc', options, (exam) => probePcsc(exam, endpoint));

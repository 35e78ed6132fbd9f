import type { Ledger } from '@acr3901/keys';
import { fileLedger } from '@acr3901/keys/node';
import {
  type BluetoothOptions,
  openBluetooth,
  openReader,
  openUsb,
  type Reader,
  type TraceEvent,
} from '@acr3901/reader';
import { bluetoothEndpoint } from '@acr3901/transport-node/bluetooth';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { Acr3901Error, type Endpoint, type GattLink, hasCode } from '@acr3901/types';
import type { Context } from './context.js';
import { usageError } from './failure.js';
import { readMasterKey } from './keys/master-key.js';
import { formatTrace } from './output.js';
import { checkedRoute, isOtherModel } from './route.js';
import { withSimulator } from './simulation.js';

type Listener = (event: TraceEvent) => void;

export { isBluetooth } from './route.js';

/** The ledger's refusal of a key, with the remedy that the command line has. */
export function withForceAdvice(error: unknown): unknown {
  if (!hasCode(error, 'AUTH_FAILED') || error.reason !== 'key-barred') return error;
  return new Acr3901Error(error.code, error.problem, {
    cause: error,
    remedy: 'Give the right key, or if you are sure of this one, put --force before the command.',
  });
}

export function readerOptions(context: Context, listener?: Listener): BluetoothOptions {
  const { timeout, packetDelay, trace } = context.options;
  const show: Listener = (event) => {
    context.note(formatTrace(event));
    listener?.(event);
  };
  return { signal: context.signal, timeout, packetDelay, trace: trace ? show : listener };
}

async function useAndClose<Result>(
  opening: Promise<Reader>,
  work: (reader: Reader) => Promise<Result>,
): Promise<Result> {
  const reader = await opening;
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}

/** Gives `work` the chosen Bluetooth or simulated endpoint, with no key involved. */
export async function withBluetooth<Result>(
  context: Context,
  work: (endpoint: Endpoint<GattLink>, ledger: Ledger) => Promise<Result>,
): Promise<Result> {
  const { kind, name } = checkedRoute(context);
  const { reader, force } = context.options;
  if (kind === 'ble') return work(bluetoothEndpoint({ name }), fileLedger({ force }));
  if (kind !== 'sim') throw usageError('This command needs --reader ble or --reader sim.');
  if (reader === undefined)
    context.note('The reader is simulated, because ACR3901_READER says so.');
  return withSimulator(name, context, work);
}

/** Opens the chosen reader for `work`, and closes it afterwards. Over Bluetooth `work` is told the key and its ledger. */
export async function withReader<Result>(
  context: Context,
  work: (reader: Reader, masterKey?: Uint8Array, ledger?: Ledger) => Promise<Result>,
  { trace }: { trace?: Listener } = {},
): Promise<Result> {
  const { kind, name } = checkedRoute(context);
  const options = readerOptions(context, trace);
  if (kind === 'pcsc') return useAndClose(openReader(pcscEndpoint({ name }), options), work);
  if (kind === 'usb') return useAndClose(openUsb(usbEndpoint({ id: name }), options), work);
  const masterKey = await readMasterKey(context.options.keyFile);
  return withBluetooth(context, (endpoint, ledger) =>
    useAndClose(openBluetooth(endpoint, { ...options, masterKey, ledger }), (reader) =>
      work(reader, masterKey, ledger),
    ),
  );
}

/** As `withReader`, for work that changes the reader itself. */
export function withOwnModel<Result>(
  context: Context,
  work: (reader: Reader) => Promise<Result>,
): Promise<Result> {
  return withReader(context, async (reader) => {
    if (!isOtherModel(context, reader)) return work(reader);
    throw new Acr3901Error(
      'UNSUPPORTED',
      `"${reader.name}" is not an ACR3901U-S1, and could take this command for another. Nothing was sent.`,
    );
  });
}

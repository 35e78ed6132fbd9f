import { defaultMasterKey } from '@acr3901/auth';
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
import { Acr3901Error, type BluetoothEndpoint } from '@acr3901/types';
import type { Context } from './context.js';
import { usageError } from './failure.js';
import { givenMasterKey } from './keys/master-key.js';
import { formatTrace } from './output.js';
import { checkedRoute, isOtherModel } from './route.js';
import { withSimulator } from './simulation.js';

type Listener = (event: TraceEvent) => void;

/** Opens the chosen reader. Whoever calls it closes the reader. */
export type Open = (options?: { signal: AbortSignal }) => Promise<Reader>;

/** Over Bluetooth it is told the key and its ledger. */
type Work<Given, Result> = (
  given: Given,
  masterKey?: Uint8Array,
  ledger?: Ledger,
) => Promise<Result>;

export function readerOptions(context: Context, listener?: Listener): BluetoothOptions {
  const { timeout, packetDelay, trace } = context.options;
  const show: Listener = (event) => {
    context.note(formatTrace(event));
    listener?.(event);
  };
  return { signal: context.signal, timeout, packetDelay, trace: trace ? show : listener };
}

/** After Ctrl-C a handshake under way still ends, and closes its link once its verdict is stored. */
async function untilLinkCloses<Result>(
  endpoint: BluetoothEndpoint,
  signal: AbortSignal,
  work: (endpoint: BluetoothEndpoint) => Promise<Result>,
): Promise<Result> {
  let closed: Promise<unknown> | undefined;
  try {
    return await work({
      ...endpoint,
      async connect(options) {
        const link = await endpoint.connect(options);
        closed = link.closed;
        return link;
      },
    });
  } finally {
    if (signal.aborted) await closed;
  }
}

/** Gives `work` the chosen Bluetooth or simulated endpoint, with no key involved. */
export async function withBluetooth<Result>(
  context: Context,
  work: (endpoint: BluetoothEndpoint, ledger: Ledger) => Promise<Result>,
): Promise<Result> {
  const { kind, name } = checkedRoute(context);
  const { reader, force } = context.options;
  const use: typeof work = (endpoint, ledger) =>
    untilLinkCloses(endpoint, context.signal, (watched) => work(watched, ledger));
  if (kind === 'ble') return use(bluetoothEndpoint({ name }), fileLedger({ force }));
  if (kind !== 'sim') throw usageError('This command needs --reader ble or --reader sim.');
  if (reader === undefined)
    context.note('The reader is simulated, because ACR3901_READER says so.');
  return withSimulator(name, context, use);
}

/** Lets `work` open the chosen reader as often as it needs. `--force` covers one attempt in all. */
export async function withOpener<Result>(
  context: Context,
  work: Work<Open, Result>,
  { trace }: { trace?: Listener } = {},
): Promise<Result> {
  const { kind, name } = checkedRoute(context);
  const options = readerOptions(context, trace);
  if (kind === 'pcsc') {
    const endpoint = pcscEndpoint({ name });
    return work((call) => openReader(endpoint, { ...options, ...call }));
  }
  if (kind === 'usb') {
    const endpoint = usbEndpoint({ id: name });
    return work((call) => openUsb(endpoint, { ...options, ...call }));
  }
  const masterKey = await givenMasterKey(context.options);
  return withBluetooth(context, (endpoint, ledger) => {
    const open: Open = (call) =>
      openBluetooth(endpoint, { ...options, masterKey, ledger, ...call });
    return work(open, masterKey ?? defaultMasterKey(), ledger);
  });
}

/** Opens the chosen reader for `work`, and closes it afterwards. */
export function withReader<Result>(
  context: Context,
  work: Work<Reader, Result>,
  options?: { trace?: Listener },
): Promise<Result> {
  const use: Work<Open, Result> = async (open, masterKey, ledger) => {
    const reader = await open();
    try {
      return await work(reader, masterKey, ledger);
    } finally {
      await reader.close();
    }
  };
  return withOpener(context, use, options);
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

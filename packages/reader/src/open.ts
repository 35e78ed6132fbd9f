import {
  Acr3901Error,
  type BluetoothEndpoint,
  type Endpoint,
  hasCode,
  type Slot,
  type UsbLink,
} from '@acr3901/types';
import type { BluetoothOptions, ReaderOptions } from './api/options.js';
import type { Reader } from './api/reader.js';
import { BluetoothDriver } from './bluetooth/driver.js';
import { KeyGuard } from './bluetooth/key-guard.js';
import { CardStateMachine } from './card/state-machine.js';
import { Connection } from './link/connection.js';
import type { Connector } from './link/driver.js';
import { settingsFrom } from './link/settings.js';
import { slotDriver } from './link/slot-driver.js';
import { OpenReader } from './reader.js';
import { UsbDriver } from './usb/driver.js';

/**
 * Connects and authenticates, once. A ledger refuses a key that has failed, since a few wrong keys
 * lock a reader for good. Reconnection uses only the key that worked, on the same reader.
 * @example const reader = await openBluetooth(bluetoothEndpoint(), { masterKey });
 */
export async function openBluetooth(
  endpoint: BluetoothEndpoint,
  options: BluetoothOptions = {},
): Promise<Reader> {
  const guard = new KeyGuard(endpoint, options);
  const { packetDelay } = options;
  return open(endpoint, options, async (call, traces) => {
    const authenticate = guard.permit(call);
    return new BluetoothDriver(await endpoint.connect(call), {
      guard,
      authenticate,
      traces,
      packetDelay,
    });
  });
}

/**
 * Opens a reader over raw USB, at the exchange level that its descriptor names.
 * @example const reader = await openUsb(usbEndpoint());
 */
export function openUsb(endpoint: Endpoint<UsbLink>, options: ReaderOptions = {}): Promise<Reader> {
  return open(
    endpoint,
    options,
    async (call, traces) => new UsbDriver(await endpoint.connect(call), traces, call.timeout),
  );
}

/**
 * Opens a reader over any `Slot`.
 * @example const reader = await openReader(pcscEndpoint());
 */
export function openReader(endpoint: Endpoint<Slot>, options: ReaderOptions = {}): Promise<Reader> {
  return open(endpoint, options, async (call) => slotDriver(await endpoint.connect(call)));
}

/** The link of an aborted opening may still wait for its verdict, and a reader takes one at a time. */
const closings = new WeakMap<Endpoint<unknown>, Promise<void>>();

async function open(
  endpoint: Endpoint<unknown>,
  options: ReaderOptions,
  connector: Connector,
): Promise<Reader> {
  if (typeof endpoint?.connect !== 'function') {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      'Expected an endpoint, such as bluetoothEndpoint().',
    );
  }
  const connection = new Connection(connector, settingsFrom(options), closings.get(endpoint));
  const cardState = new CardStateMachine(connection);
  try {
    return await connection.run(options, (job) =>
      connection.callDriver(job, async (driver) => new OpenReader(connection, cardState, driver)),
    );
  } catch (error) {
    // An abort rejects at once; otherwise the link is gone by the time the caller hears.
    const closing = connection.close();
    closings.set(endpoint, closing);
    if (!hasCode(error, 'ABORTED')) await closing;
    throw error;
  }
}

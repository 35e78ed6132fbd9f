import { type Endpoint, type GattLink, hasCode, type Slot, type UsbLink } from '@acr3901/types';
import type { BluetoothOptions, ReaderOptions } from './api/options.js';
import type { Reader } from './api/reader.js';
import { BluetoothDriver } from './bluetooth/driver.js';
import { KeyGuard } from './bluetooth/key-guard.js';
import { CardKeeper } from './card/keeper.js';
import { Connection } from './link/connection.js';
import type { Connector } from './link/driver.js';
import { settingsFrom } from './link/settings.js';
import { slotDriver } from './link/slot-driver.js';
import { OpenReader } from './reader.js';
import { UsbDriver } from './usb/driver.js';

/**
 * Connects and authenticates, once. A few wrong keys lock a reader for good, so never call this
 * in a loop or with one key after another.
 * @example const reader = await openBluetooth(bluetoothEndpoint(), { masterKey });
 */
export async function openBluetooth(
  endpoint: Endpoint<GattLink>,
  options: BluetoothOptions = {},
): Promise<Reader> {
  const guard = new KeyGuard(options);
  const { packetDelay } = options;
  return open(options, async (call, traces) => {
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
    options,
    async (call, traces) => new UsbDriver(await endpoint.connect(call), traces, call.timeout),
  );
}

/**
 * Opens a reader over any `Slot`.
 * @example const reader = await openReader(pcscEndpoint());
 */
export function openReader(endpoint: Endpoint<Slot>, options: ReaderOptions = {}): Promise<Reader> {
  return open(options, async (call) => slotDriver(await endpoint.connect(call)));
}

async function open(options: ReaderOptions, connector: Connector): Promise<Reader> {
  const connection = new Connection(connector, settingsFrom(options));
  const keeper = new CardKeeper(connection);
  try {
    return await connection.run(options, (job) =>
      connection.ask(job, async (driver) => new OpenReader(connection, keeper, driver)),
    );
  } catch (error) {
    // An abort rejects at once; otherwise the link is gone by the time the caller hears.
    const closing = connection.close();
    if (!hasCode(error, 'ABORTED')) await closing;
    throw error;
  }
}

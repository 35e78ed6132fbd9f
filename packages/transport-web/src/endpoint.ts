import { type KeyStorage, keyLedger } from '@acr3901/ledger';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type CallOptions,
  type GattLink,
  hasCode,
} from '@acr3901/types';
import { startDeadline } from '@acr3901-internal/link/deadline';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import {
  APPLE_WRITE_INTERVAL,
  CONNECT_TIMEOUT,
  checkWriteInterval,
  openGattLink,
} from '@acr3901-internal/link/gatt-link';
import { WebConnection } from './connection.js';
import { isApple } from './support.js';

export interface WebBluetoothEndpoint extends BluetoothEndpoint {
  /** The browser's own object. Its `id` is made up for your site, and may not outlast a restart. */
  readonly device: BluetoothDevice;
}

export interface WebBluetoothOptions {
  /**
   * The shortest time between two packets, in milliseconds. By default 10 on Apple's systems,
   * which can drop a burst in silence, and otherwise 0. Raise it if long commands time out.
   */
  writeInterval?: number;
}

/** Where a site may store nothing, merely naming `localStorage` throws. The ledger reports that. */
const pageStorage: KeyStorage = {
  getItem: (name) => localStorage.getItem(name),
  setItem: (name, value) => localStorage.setItem(name, value),
  removeItem: (name) => localStorage.removeItem(name),
};

/**
 * A reader that the user has already chosen. It reconnects without the chooser. Request the device
 * with `optionalServices: Object.values(GATT.services)`; `GATT` is in `@acr3901/types`. Its ledger
 * is in `localStorage`.
 *
 * @example const reader = await openBluetooth(webBluetoothEndpoint(device), { masterKey });
 */
export function webBluetoothEndpoint(
  device: BluetoothDevice,
  { writeInterval = isApple() ? APPLE_WRITE_INTERVAL : 0 }: WebBluetoothOptions = {},
): WebBluetoothEndpoint {
  const gatt = device?.gatt;
  if (!gatt) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Expected a BluetoothDevice. Use requestReader().');
  }
  checkWriteInterval(writeInterval);
  const reader: GattDevice = {
    id: device.id,
    connect: (left) => WebConnection.open(device, gatt, left),
  };
  return {
    device,
    ledger: keyLedger(pageStorage),
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      try {
        return await openGattLink(reader, writeInterval, startDeadline({ timeout, signal }));
      } catch (error) {
        if (!hasCode(error, 'DISCONNECTED')) throw error;
        // A page cannot tell a reader that dropped the link from one that is off, or Bluetooth off.
        const { problem, cause, remedy } = error;
        throw new Acr3901Error('UNAVAILABLE', problem, { cause, remedy });
      }
    },
  };
}

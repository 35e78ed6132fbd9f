import { fileLedger } from '@acr3901/ledger/node';
import type { BluetoothEndpoint, CallOptions, GattLink } from '@acr3901/types';
import { startDeadline } from '@acr3901-internal/link/deadline';
import { checkFilter, findReader, type ReaderFilter } from '@acr3901-internal/link/find';
import {
  APPLE_WRITE_INTERVAL,
  CONNECT_TIMEOUT,
  checkWriteInterval,
  openGattLink,
} from '@acr3901-internal/link/gatt-link';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { type BluetoothStack, stackFor } from './choose.js';
import type { Stack } from './stack.js';

export interface BluetoothEndpointOptions {
  /** The reader's name, the digits that end its name, or its id or address, in any case. */
  name?: string;
  /** The reader's id, as `scanBluetooth` gives it, or its address. */
  id?: string;
  /** A noble instance of your own, to use in place of one that this package loads. */
  noble?: object;
  /** The longest search, in milliseconds. Default 5000; cut short to fit the call's `timeout`. */
  scanTime?: number;
  /** The shortest time between two packets, in milliseconds. Default 10 on macOS, else 0. */
  writeInterval?: number;
  /** By default, the one that `chooseBluetoothStack` gives. */
  stack?: BluetoothStack;
}

/**
 * A reader over Bluetooth, on the best stack that this machine has. With neither `name` nor `id`
 * it must be the only one in range, and once a reader has worked, another must be named once. After
 * the first connection the endpoint keeps to that reader and that stack. Its ledger is in the state
 * folder.
 *
 * @example
 * const reader = await openBluetooth(bluetoothEndpoint({ name: '001234' }));
 */
export function bluetoothEndpoint(options: BluetoothEndpointOptions = {}): BluetoothEndpoint {
  let filter: ReaderFilter = { name: options.name, id: options.id };
  let proven: Stack | undefined;
  return {
    ledger: fileLedger(),
    named: options.name !== undefined || options.id !== undefined,
    forgetReader(): void {
      filter = { name: options.name, id: options.id };
    },
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = startDeadline({ timeout, signal });
      const scanTime = checkScanTime(options.scanTime);
      const writeInterval = checkWriteInterval(
        options.writeInterval ?? (process.platform === 'darwin' ? APPLE_WRITE_INTERVAL : 0),
      );
      checkFilter(filter);
      const stack = proven ?? (await stackFor(options, left));
      return stack.use(left, async (scanner) => {
        const reader = await findReader(scanner, filter, scanTime, left);
        const link = await openGattLink(reader, writeInterval, left);
        filter = { id: link.id };
        proven = stack;
        return link;
      });
    },
  };
}

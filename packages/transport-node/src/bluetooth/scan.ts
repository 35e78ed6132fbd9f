import type { FoundReader } from '@acr3901-internal/link/advertisement';
import { startDeadline } from '@acr3901-internal/link/deadline';
import { listReaders } from '@acr3901-internal/link/find';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { type BluetoothStackOptions, stackFor } from './choose.js';

export interface ScanBluetoothOptions extends BluetoothStackOptions {
  /** A noble instance of your own, to use in place of a stack that this package loads. */
  noble?: object;
  /** How long to listen, in milliseconds. Default 5000. */
  scanTime?: number;
}

/**
 * Lists the readers in range, strongest signal first. One that is in use does not show.
 *
 * @example
 * for (const { id, name, rssi } of await scanBluetooth()) console.log(id, name, rssi);
 */
export async function scanBluetooth(options: ScanBluetoothOptions = {}): Promise<FoundReader[]> {
  const { signal } = options;
  const time = checkScanTime(options.scanTime);
  const left = startDeadline({ signal });
  const stack = await stackFor(options, left);
  return stack.use(left, (scanner) => listReaders(scanner, time, signal));
}

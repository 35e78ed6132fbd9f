import { Acr3901Error } from '@acr3901/types';
import type { Advertisement, FoundReader } from '@acr3901-internal/link/advertisement';
import { budget } from '@acr3901-internal/link/budget';
import { listReaders } from '@acr3901-internal/link/find';
import { checkScanTime, type Scanner } from '@acr3901-internal/link/scan';
import { wait } from '@acr3901-internal/link/wait';
import { type Adapter, adapterFor } from './adapter.js';
import type { Peripheral } from './noble.js';

const STOP_TIME = 1000;

export interface ScanBluetoothOptions {
  /** A noble instance, such as @stoprocent/noble's. By default @abandonware/noble is loaded. */
  noble?: object;
  /** How long to listen, in milliseconds. Default 5000. */
  scanTime?: number;
  signal?: AbortSignal;
}

/** Use it inside `adapter.use`. */
export function scanner(adapter: Adapter): Scanner<Advertisement & { peripheral: Peripheral }> {
  const { noble } = adapter;
  return (hear, fail) => {
    const onDiscover = (peripheral: Peripheral): void => {
      const { id, address, rssi, advertisement } = peripheral;
      const { localName: name, serviceUuids: services } = advertisement;
      hear({ id, address, rssi, name, services, peripheral });
    };
    const release = adapter.hold(fail);
    noble.on('discover', onDiscover);
    // With duplicates filtered, noble never reports a device that sends no scan response.
    noble.startScanningAsync([], true).catch((cause: unknown) => {
      const message = 'The Bluetooth adapter refused to scan. Turn Bluetooth off and on again.';
      fail(new Acr3901Error('UNAVAILABLE', message, { cause }));
    });
    return () => {
      noble.off('discover', onDiscover);
      adapter.tidy(wait(noble.stopScanningAsync(), 'Ending the scan', { timeout: STOP_TIME }));
      release();
    };
  };
}

/**
 * Lists the readers in range, strongest signal first. One that is connected does not show.
 *
 * @example
 * for (const { id, name, rssi } of await scanBluetooth()) console.log(id, name, rssi);
 */
export async function scanBluetooth(options: ScanBluetoothOptions = {}): Promise<FoundReader[]> {
  const { signal } = options;
  const time = checkScanTime(options.scanTime);
  const adapter = adapterFor(options.noble, signal);
  return adapter.use(budget({ signal }), () => listReaders(scanner(adapter), time, signal));
}

import { checkInteger } from '@acr3901/codec';
import { Acr3901Error, GATT } from '@acr3901/types';
import { wait } from '@acr3901-internal/link/wait';
import { type Adapter, adapterFor, budget } from './adapter.js';
import { nobleForm, type Peripheral } from './noble.js';

const SCAN_TIME = 5000;
const STOP_TIME = 1000;

export interface ScanBluetoothOptions {
  /** A noble instance, such as @stoprocent/noble's. By default @abandonware/noble is loaded. */
  noble?: object;
  /** How long to listen, in milliseconds. Default 5000. */
  scanTime?: number;
  signal?: AbortSignal;
}

interface Search {
  time: number;
  signal?: AbortSignal;
  accept?(reader: Peripheral): boolean;
  /** Ends the scan this many milliseconds after the first reader that is accepted. */
  linger?: number;
  /** Told of each device that is no reader. */
  onOther?(device: Peripheral): void;
}

export const checkScanTime = (scanTime: number = SCAN_TIME): number =>
  checkInteger('scanTime', scanTime, 1, 2 ** 31 - 1);

/** The name without the padding that some devices send. */
export const nameOf = ({ advertisement }: Peripheral): string | undefined =>
  advertisement.localName?.replace(/\p{Cc}/gu, '').trim() || undefined;

// No capture shows whether the reader advertises its name, its service or both.
const isReader = (peripheral: Peripheral): boolean =>
  nameOf(peripheral)?.toUpperCase().startsWith(GATT.namePrefix) ||
  (peripheral.advertisement.serviceUuids ?? []).some(
    (uuid) => nobleForm(uuid) === nobleForm(GATT.services.command),
  );

/** Every reader heard, accepted or not, strongest first. Call it inside `adapter.use`. */
export async function scan(adapter: Adapter, search: Search): Promise<Peripheral[]> {
  const { noble } = adapter;
  const heard = new Map<string, Peripheral>();
  const timers: NodeJS.Timeout[] = [];
  let onDiscover = (_: Peripheral): void => {};
  let release = (): void => {};
  const over = new Promise<void>((resolve, reject) => {
    let lingering = false;
    onDiscover = (peripheral) => {
      if (!isReader(peripheral)) return search.onOther?.(peripheral);
      heard.set(peripheral.id, peripheral);
      if (lingering || !search.accept?.(peripheral)) return;
      lingering = true;
      timers.push(setTimeout(resolve, search.linger));
    };
    timers.push(setTimeout(resolve, search.time));
    release = adapter.hold(reject);
    noble.on('discover', onDiscover);
    // With duplicates filtered, noble never reports a device that sends no scan response.
    noble.startScanningAsync([], true).catch((cause: unknown) => {
      const message = 'The Bluetooth adapter refused to scan. Turn Bluetooth off and on again.';
      reject(new Acr3901Error('UNAVAILABLE', message, { cause }));
    });
  });
  try {
    await wait(over, 'The Bluetooth scan', { signal: search.signal });
  } finally {
    timers.forEach(clearTimeout);
    noble.off('discover', onDiscover);
    adapter.tidy(wait(noble.stopScanningAsync(), 'Ending the scan', { timeout: STOP_TIME }));
    release();
  }
  return [...heard.values()].sort((a, b) => b.rssi - a.rssi);
}

/**
 * Lists the readers in range, strongest signal first. One that is connected does not show.
 *
 * @example
 * for (const { id, name, rssi } of await scanBluetooth()) console.log(id, name, rssi);
 */
export async function scanBluetooth(
  options: ScanBluetoothOptions = {},
): Promise<{ id: string; name?: string; rssi: number }[]> {
  const { signal } = options;
  const time = checkScanTime(options.scanTime);
  const adapter = adapterFor(options.noble, signal);
  const readers = await adapter.use(budget({ signal }), () => scan(adapter, { time, signal }));
  return readers.map((reader) => ({ id: reader.id, name: nameOf(reader), rssi: reader.rssi }));
}

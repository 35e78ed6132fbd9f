import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Advertisement, FoundReader } from '@acr3901-internal/link/advertisement';
import { type Deadline, startDeadline } from '@acr3901-internal/link/deadline';
import { findReader, listReaders, type ReaderFilter } from '@acr3901-internal/link/find';
import { CONNECT_TIMEOUT } from '@acr3901-internal/link/gatt-link';
import { checkScanTime, type Scanner } from '@acr3901-internal/link/scan';
import { unavailable } from './errors.js';
import type { ScanBluetoothOptions, SearchOptions } from './options.js';
import type { Radio } from './radio.js';
import { bestEffort } from './waits.js';

const LOCATION_TIME = 500;

/** One use of the scan, which can tell afterwards whether anything at all was heard. */
async function listen(
  radio: Radio,
  left: Deadline,
): Promise<{ scanner: Scanner<Advertisement>; heardAny(): boolean }> {
  const shared = await radio.scan.scanner(left);
  let heard = false;
  return {
    heardAny: () => heard,
    scanner: (onDevice, fail) =>
      shared((device) => {
        heard = true;
        onDevice(device);
      }, fail),
  };
}

/** With location off, Android runs the scan and reports nothing. */
async function checkLocation(radio: Radio, options: SearchOptions): Promise<void> {
  const ask = async (): Promise<boolean | undefined> =>
    (options.isLocationEnabled ?? radio.driver.isLocationEnabled)?.();
  if (radio.scan.onIos || (await bestEffort(ask(), LOCATION_TIME)) !== false) return;
  throw unavailable('location-off');
}

/** The one reader that `filter` means. */
export async function find(
  radio: Radio,
  filter: ReaderFilter,
  options: SearchOptions,
  left: Deadline,
): Promise<Advertisement> {
  const { scanner, heardAny } = await listen(radio, left);
  try {
    return await findReader(scanner, filter, checkScanTime(options.scanTime), left);
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND')) throw error;
    await radio.recheck(left);
    if (heardAny() || radio.scan.onIos) throw error;
    await checkLocation(radio, options);
    throw new Acr3901Error('NOT_FOUND', error.problem, {
      remedy:
        'Check that its switch is on Bluetooth, and that it is awake and in range. No device ' +
        'of any kind was heard: on Android, check that location is on and allowed for this app.',
    });
  }
}

/** The readers in range, strongest first. */
export async function list(radio: Radio, options: ScanBluetoothOptions): Promise<FoundReader[]> {
  const scanTime = checkScanTime(options.scanTime);
  const { signal } = options;
  await radio.ready(startDeadline({ timeout: CONNECT_TIMEOUT, signal }));
  const { scanner, heardAny } = await listen(radio, startDeadline({ signal }));
  const readers = await listReaders(scanner, scanTime, signal);
  if (readers.length === 0) await radio.recheck(startDeadline({ signal }));
  if (!heardAny()) await checkLocation(radio, options);
  return readers;
}

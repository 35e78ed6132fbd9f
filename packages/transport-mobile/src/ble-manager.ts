import type { BluetoothEndpoint } from '@acr3901/types';
import type { FoundReader } from '@acr3901-internal/link/advertisement';
import { type BleManagerLike, bleManagerDriver } from './drivers/ble-manager.js';
import { phoneEndpoint } from './shared/endpoint.js';
import type { PhoneEndpointOptions, ScanBluetoothOptions } from './shared/options.js';
import { Radio } from './shared/radio.js';
import { list } from './shared/search.js';

export type { SearchOptions } from './shared/options.js';
export {
  type PermissionOptions,
  type ReactNativeParts,
  requestBluetoothPermission,
} from './shared/permission.js';
export type { BleManagerLike, FoundReader, PhoneEndpointOptions, ScanBluetoothOptions };

/**
 * A reader through react-native-ble-manager, which is started if the app has not done so. An
 * app that wants iOS's state restoration must call `start` first. With neither
 * `name` nor `id` the reader must be the only one in range.
 *
 * @example const reader = await openBluetooth(bleManagerEndpoint(BleManager), { masterKey, ledger });
 */
export function bleManagerEndpoint(
  manager: BleManagerLike,
  options: PhoneEndpointOptions = {},
): BluetoothEndpoint {
  return phoneEndpoint(Radio.of(manager, bleManagerDriver), options);
}

/**
 * Lists the readers in range, strongest signal first. One that is connected does not show.
 *
 * @example for (const { id, name } of await scanBluetooth(BleManager)) console.log(id, name);
 */
export async function scanBluetooth(
  manager: BleManagerLike,
  options: ScanBluetoothOptions = {},
): Promise<FoundReader[]> {
  return list(Radio.of(manager, bleManagerDriver), options);
}

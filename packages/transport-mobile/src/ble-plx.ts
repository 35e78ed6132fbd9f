import type { BluetoothEndpoint } from '@acr3901/types';
import type { FoundReader } from '@acr3901-internal/link/advertisement';
import { type BlePlxLike, blePlxDriver } from './drivers/ble-plx.js';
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
export type { BlePlxLike, FoundReader, PhoneEndpointOptions, ScanBluetoothOptions };

/**
 * A reader through the `BleManager` of react-native-ble-plx. With neither `name` nor `id` it
 * must be the only one in range.
 *
 * @example const reader = await openBluetooth(blePlxEndpoint(manager), { masterKey, ledger });
 */
export function blePlxEndpoint(
  manager: BlePlxLike,
  options: PhoneEndpointOptions = {},
): BluetoothEndpoint {
  return phoneEndpoint(Radio.of(manager, blePlxDriver), options);
}

/**
 * Lists the readers in range, strongest signal first. One that is connected does not show.
 *
 * @example for (const { id, name } of await scanBluetooth(manager)) console.log(id, name);
 */
export async function scanBluetooth(
  manager: BlePlxLike,
  options: ScanBluetoothOptions = {},
): Promise<FoundReader[]> {
  return list(Radio.of(manager, blePlxDriver), options);
}

import type { BluetoothEndpoint } from '@acr3901/types';
import type { FoundReader } from '@acr3901-internal/link/advertisement';
import { type BleClientLike, capacitorDriver } from './drivers/capacitor.js';
import { phoneEndpoint } from './shared/endpoint.js';
import type { PhoneEndpointOptions, ScanBluetoothOptions } from './shared/options.js';
import { Radio } from './shared/radio.js';
import { list } from './shared/search.js';

export type { SearchOptions } from './shared/options.js';
export type { BleClientLike, FoundReader, PhoneEndpointOptions, ScanBluetoothOptions };

/**
 * A reader through the `BleClient` of `@capacitor-community/bluetooth-le`. If the app has not
 * initialised that, this does, with `androidNeverForLocation`, which asks for the permissions.
 * With neither `name` nor `id` the reader must be the only one in range.
 *
 * @example const reader = await openBluetooth(capacitorEndpoint(BleClient), { masterKey, ledger });
 */
export function capacitorEndpoint(
  client: BleClientLike,
  options: PhoneEndpointOptions = {},
): BluetoothEndpoint {
  return phoneEndpoint(Radio.of(client, capacitorDriver), options);
}

/**
 * Lists the readers in range, strongest signal first. One that is connected does not show.
 *
 * @example for (const { id, name } of await scanBluetooth(BleClient)) console.log(id, name);
 */
export async function scanBluetooth(
  client: BleClientLike,
  options: ScanBluetoothOptions = {},
): Promise<FoundReader[]> {
  return list(Radio.of(client, capacitorDriver), options);
}

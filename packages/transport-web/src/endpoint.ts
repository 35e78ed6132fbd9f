import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { openLink } from './link.js';

export interface WebBluetoothEndpoint extends Endpoint<GattLink> {
  readonly device: BluetoothDevice;
}

/**
 * A reader that the user has already chosen. It reconnects without the chooser.
 * @example const reader = await openBluetooth(webBluetoothEndpoint(device), { masterKey });
 */
export function webBluetoothEndpoint(device: BluetoothDevice): WebBluetoothEndpoint {
  const gatt = device?.gatt;
  if (!gatt) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Expected a BluetoothDevice. Use requestReader().');
  }
  return { device, connect: (options) => openLink(device, gatt, options) };
}

import { Acr3901Error, type CallOptions, type Endpoint, type GattLink } from '@acr3901/types';
import { aborted, isRadioFailure } from './errors.js';
import { Lease, REST_TIME } from './lease.js';
import { WebLink } from './link.js';

const DEFAULT_TIMEOUT = 30_000;
/** Android often fails a first connection and makes the next. No key is involved yet. */
const TRIES = 3;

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
  return { device, connect: (options) => connect(device, gatt, options) };
}

async function connect(
  device: BluetoothDevice,
  gatt: BluetoothRemoteGATTServer,
  { signal, timeout = DEFAULT_TIMEOUT }: CallOptions = {},
): Promise<GattLink> {
  const deadline = performance.now() + timeout;
  const left = (): number => deadline - performance.now();
  for (let tried = 1; ; tried++) {
    if (signal?.aborted) throw aborted(signal);
    const link = new WebLink(new Lease(device, gatt), timeout);
    const abort = (): void => signal && link.end(aborted(signal));
    signal?.addEventListener('abort', abort);
    try {
      return await link.open(left());
    } catch (error) {
      const mayPass = isRadioFailure(error as Acr3901Error) && left() > REST_TIME;
      if (!mayPass || tried === TRIES) throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }
}

import type { CallOptions, Endpoint, GattLink } from '@acr3901/types';
import { budget } from '@acr3901-internal/link/budget';
import { type Choice, CONNECT_TIMEOUT, checkChoice, findReader } from '@acr3901-internal/link/find';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { wait } from '@acr3901-internal/link/wait';
import { adapterFor } from './adapter.js';
import { connect } from './connect.js';
import { scanner } from './scan.js';

export interface NobleEndpointOptions {
  /** The reader's name, the digits that end its name, or its id or address, in any case. */
  name?: string;
  /** The reader's id, as `scanBluetooth` gives it, or its address. */
  id?: string;
  /** A noble instance, such as @stoprocent/noble's. By default @abandonware/noble is loaded. */
  noble?: object;
  /** The longest search, in milliseconds. Default 5000; cut short to fit the call's `timeout`. */
  scanTime?: number;
}

/**
 * A reader over Bluetooth. With neither `name` nor `id` it must be the only one in range. After
 * the first connection the endpoint connects to that reader and no other.
 *
 * @example
 * const reader = await openBluetooth(nobleEndpoint({ name: '001234' }));
 */
export function nobleEndpoint(options: NobleEndpointOptions = {}): Endpoint<GattLink> {
  let choice: Choice = { name: options.name, id: options.id };
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = budget({ timeout, signal });
      const scanTime = checkScanTime(options.scanTime);
      checkChoice(choice);
      const adapter = adapterFor(options.noble, signal);
      return adapter.use(left, async () => {
        const { peripheral } = await findReader(scanner(adapter), choice, scanTime, left);
        // Many adapters refuse to connect while they scan.
        await wait(adapter.tidied, 'Ending the scan', left());
        const link = await connect(adapter, peripheral, left);
        choice = { id: link.id };
        return link;
      });
    },
  };
}

/** The same, on the best Bluetooth stack that this machine has. */
export const bluetoothEndpoint = nobleEndpoint;

import { checkInteger } from '@acr3901/codec';
import type { CallOptions, Endpoint, GattLink } from '@acr3901/types';
import { budget } from '@acr3901-internal/link/budget';
import { type Choice, CONNECT_TIMEOUT, checkChoice, findReader } from '@acr3901-internal/link/find';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { type BluetoothStack, stackFor } from './choose.js';
import { openLink } from './link.js';
import type { Stack } from './stack.js';

/** macOS reports a write as done at once, and drops what overflows its queue. */
const MACOS_WRITE_INTERVAL = 10;

export interface NobleEndpointOptions {
  /** The reader's name, the digits that end its name, or its id or address, in any case. */
  name?: string;
  /** The reader's id, as `scanBluetooth` gives it, or its address. */
  id?: string;
  /** A noble instance of your own, to use in place of one that this package loads. */
  noble?: object;
  /** The longest search, in milliseconds. Default 5000; cut short to fit the call's `timeout`. */
  scanTime?: number;
  /** The shortest time between two packets, in milliseconds. Default 10 on macOS, else 0. */
  writeInterval?: number;
}

export interface BluetoothEndpointOptions extends NobleEndpointOptions {
  /** By default, the one that `chooseBluetoothStack` gives. */
  stack?: BluetoothStack;
}

const checkWriteInterval = (
  interval = process.platform === 'darwin' ? MACOS_WRITE_INTERVAL : 0,
): number => checkInteger('writeInterval', interval, 0, 1000);

/**
 * A reader over Bluetooth, on the best stack that this machine has. With neither `name` nor `id`
 * it must be the only one in range. After the first connection the endpoint keeps to that reader
 * and that stack.
 *
 * @example
 * const reader = await openBluetooth(bluetoothEndpoint({ name: '001234' }));
 */
export function bluetoothEndpoint(options: BluetoothEndpointOptions = {}): Endpoint<GattLink> {
  let choice: Choice = { name: options.name, id: options.id };
  let proven: Stack | undefined;
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = budget({ timeout, signal });
      const scanTime = checkScanTime(options.scanTime);
      const writeInterval = checkWriteInterval(options.writeInterval);
      checkChoice(choice);
      const stack = proven ?? (await stackFor(options, left));
      return stack.use(left, async (scanner) => {
        const reader = await findReader(scanner, choice, scanTime, left);
        const link = await openLink(reader, writeInterval, left);
        choice = { id: link.id };
        proven = stack;
        return link;
      });
    },
  };
}

/** As `bluetoothEndpoint`, but always through noble: the one you pass, or @abandonware/noble. */
export function nobleEndpoint(options: NobleEndpointOptions = {}): Endpoint<GattLink> {
  const stack = options.noble === undefined ? '@abandonware/noble' : undefined;
  return bluetoothEndpoint({ ...options, stack });
}

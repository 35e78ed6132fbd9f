import { toHex } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { loadNative, REINSTALL } from '../native.js';
import type { Device, Usb } from './api.js';

const LIST_TIME = 10_000;
const ACS = 0x072f;

/** By product, never by vendor: 072F:B001 and 072F:2500 are the reader's bootloader. */
const PRODUCTS = [
  { vendorId: ACS, productId: 0xb000, name: 'ACS ACR3901U ICC Reader' },
  { vendorId: 0x25dd, productId: 0xb001, name: 'Bit4id miniLector Blue' },
];

export interface ListUsbReadersOptions {
  /** The `usb` export of the usb package, version 3. By default it is loaded on first use. */
  usb?: {
    /** Every device on the bus. */
    getDevices(): Promise<unknown[]>;
  };
}

export interface UsbReader {
  id: string;
  name: string;
  device: Device;
}

const loadUsb = (): Usb => loadNative<{ usb: Usb }>('usb', `${REINSTALL} Or use PC/SC.`).usb;

/** Opens nothing, so it needs no permission. Asking a device for its strings would open it. */
export async function listDevices(
  { usb }: ListUsbReadersOptions,
  { timeout = LIST_TIME, signal }: CallOptions = {},
): Promise<Device[]> {
  const what = 'Listing USB devices';
  checkSignal(what, signal);
  const listing = ((usb as Usb | undefined) ?? loadUsb()).getDevices().catch((cause: unknown) => {
    const message = 'No USB bus was found. In a container or a virtual machine, pass it through.';
    throw new Acr3901Error('UNAVAILABLE', message, { cause });
  });
  return wait(listing, what, { timeout, signal });
}

export function readersAmong(devices: Device[]): UsbReader[] {
  return devices.flatMap((device) =>
    PRODUCTS.filter(
      ({ vendorId, productId }) => device.vendorId === vendorId && device.productId === productId,
    ).map(({ name }) => ({ id: portOf(device), name, device })),
  );
}

/** ACS's other products, as "072F:223F (1-2)". */
export const otherModels = (devices: Device[]): string[] =>
  devices
    .filter((device) => device.vendorId === ACS && readersAmong([device]).length === 0)
    .map(
      (device) =>
        `072F:${toHex(Uint8Array.of(device.productId >> 8, device.productId))} (${portOf(device)})`,
    );

/** The socket, as Linux names it ("1-2.3"). The device's address changes at every plugging in. */
const portOf = ({ bus, ports }: Device): string =>
  `${bus.replace(/^0+(?=.)/, '')}-${ports.join('.')}`;

/**
 * Lists the readers that are plugged in, including those that another program holds.
 *
 * @example
 * for (const { id, name } of await listUsbReaders()) console.log(id, name);
 */
export async function listUsbReaders(
  options: ListUsbReadersOptions = {},
): Promise<{ id: string; name: string }[]> {
  return readersAmong(await listDevices(options)).map(({ id, name }) => ({ id, name }));
}

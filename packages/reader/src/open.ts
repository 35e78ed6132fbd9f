import type { Endpoint, GattLink, Slot, UsbLink } from '@acr3901/types';
import { KeyGuard } from './bluetooth/key-guard.js';
import { BluetoothSlot } from './bluetooth/slot.js';
import type { BluetoothOptions, ReaderOptions } from './options.js';
import { open, type Reader } from './reader.js';
import { UsbSlot } from './usb/slot.js';

/**
 * Connects and authenticates, once. A few wrong keys lock a reader for good, so never call this
 * in a loop or with one key after another.
 * @example const reader = await openBluetooth(nobleEndpoint(), { masterKey });
 */
export async function openBluetooth(
  endpoint: Endpoint<GattLink>,
  options: BluetoothOptions = {},
): Promise<Reader> {
  const guard = new KeyGuard(options.masterKey, options.ledger);
  return open(async (call, tracer) => {
    guard.check();
    return new BluetoothSlot(
      await endpoint.connect(call),
      guard,
      tracer,
      call,
      options.packetDelay,
    );
  }, options);
}

/**
 * Opens a reader over raw USB, at the exchange level that its descriptor names.
 * @example const reader = await openUsb(usbEndpoint());
 */
export function openUsb(endpoint: Endpoint<UsbLink>, options: ReaderOptions = {}): Promise<Reader> {
  return open(
    async (call, tracer) => new UsbSlot(await endpoint.connect(call), tracer, call.timeout),
    options,
  );
}

/**
 * Opens a reader over any `Slot`.
 * @example const reader = await openReader(pcscEndpoint());
 */
export function openReader(endpoint: Endpoint<Slot>, options: ReaderOptions = {}): Promise<Reader> {
  return open(async (call) => endpoint.connect(call), options);
}

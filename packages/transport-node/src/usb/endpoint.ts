import { Acr3901Error, type CallOptions, type Endpoint, type UsbLink } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import type { Device } from './api.js';
import { claim } from './claim.js';
import {
  type ListUsbReadersOptions,
  listDevices,
  otherModels,
  readersAmong,
  type UsbReader,
} from './devices.js';
import { ClaimedLink } from './link.js';

const CONNECT_TIMEOUT = 30_000;
const WHAT = 'Opening the USB reader';

/** By socket, the claims that are being given back. Any endpoint must wait for them. */
type Releases = Map<string, Promise<void>>;
const ownReleases: Releases = new Map();
const releasesByModule = new WeakMap<object, Releases>();

function releasesOf(usb: object | undefined): Releases {
  if (!usb) return ownReleases;
  const releases = releasesByModule.get(usb) ?? new Map();
  releasesByModule.set(usb, releases);
  return releases;
}

export interface UsbEndpointOptions extends ListUsbReadersOptions {
  /** The reader's id, as `listUsbReaders` gives it. It names a USB socket, such as "1-2". */
  id?: string;
}

/**
 * A reader over USB without PC/SC, for Linux machines that run no pcscd. Without `id` it must be
 * the only one plugged in. After the first connection the endpoint keeps to that id. The reader's
 * bootloader is never opened. Closing can take half a second, since a read cannot be cancelled.
 *
 * @example
 * const reader = await openUsb(usbEndpoint());
 */
export function usbEndpoint(options: UsbEndpointOptions = {}): Endpoint<UsbLink> {
  let { id } = options;
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<UsbLink> {
      const call = { timeout, signal };
      const releases = releasesOf(options.usb);
      let reader = choose(await listDevices(options, call), id);
      const releasing = releases.get(reader.id);
      if (releasing) {
        await wait(releasing, WHAT, call);
        // It may have been plugged in again meanwhile.
        reader = choose(await listDevices(options, call), reader.id);
      }
      const onEnd = (released: Promise<void>): void => {
        releases.set(reader.id, released);
        void released.then(
          () => releases.get(reader.id) === released && releases.delete(reader.id),
        );
      };
      const claiming = claim(reader.device);
      const claimed = await wait(claiming, WHAT, call).catch((error: unknown) => {
        // After a time-out or an abort the claim may still succeed.
        onEnd(claiming.then((late) => late.release()).catch(() => {}));
        throw error;
      });
      id = reader.id;
      return new ClaimedLink(id, claimed, onEnd);
    },
  };
}

function choose(devices: Device[], id: string | undefined): UsbReader {
  const readers = readersAmong(devices);
  const matches = readers.filter((reader) => id === undefined || reader.id === id);
  if (matches.length === 1) return matches[0];
  const list = readers.map((reader) => `${reader.name} (${reader.id})`).join(', ');
  if (matches.length > 1) {
    throw new Acr3901Error('INVALID_ARGUMENT', `Several USB readers are plugged in: ${list}.`, {
      reason: 'several-readers',
      remedy: 'Choose one by its id.',
    });
  }
  const others = otherModels(devices).join(', ');
  throw new Acr3901Error(
    'NOT_FOUND',
    `No USB reader was found${id === undefined ? '' : ` at "${id}"`}. Plug it in and set its ` +
      `switch to USB.${list && ` Plugged in: ${list}.`}` +
      (others && ` Other ACS devices, which may work through PC/SC: ${others}.`),
  );
}

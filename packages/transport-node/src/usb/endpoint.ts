import { Acr3901Error, type CallOptions, type Endpoint, type UsbLink } from '@acr3901/types';
import { wait } from '../wait.js';
import { claim } from './claim.js';
import { findReaders, type ListUsbReadersOptions, type UsbReader } from './devices.js';
import { ClaimedLink } from './link.js';

const CONNECT_TIMEOUT = 30_000;
const WHAT = 'Opening the USB reader';

export interface UsbEndpointOptions extends ListUsbReadersOptions {
  /** The reader's id, as `listUsbReaders` gives it. It names a USB socket, such as "1-2". */
  id?: string;
}

/**
 * A reader over USB without PC/SC, for Linux machines that run no pcscd. Without `id` it must be
 * the only one plugged in. After the first connection the endpoint keeps to that id.
 *
 * @example
 * const reader = await openUsb(usbEndpoint());
 */
export function usbEndpoint(options: UsbEndpointOptions = {}): Endpoint<UsbLink> {
  let { id } = options;
  let released: Promise<void> = Promise.resolve();
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<UsbLink> {
      const call = { timeout, signal };
      await wait(released, WHAT, call);
      const readers = await findReaders(options, call);
      const reader = choose(readers, id);
      const claiming = claim(reader.device);
      const claimed = await wait(claiming, WHAT, call).catch((error: unknown) => {
        // After a time-out or an abort the claim may still succeed.
        released = claiming.then((late) => late.release()).catch(() => {});
        throw error;
      });
      id = reader.id;
      return new ClaimedLink(id, claimed, (releasing) => {
        released = releasing;
      });
    },
  };
}

function choose(readers: UsbReader[], id: string | undefined): UsbReader {
  const matches = readers.filter((reader) => id === undefined || reader.id === id);
  if (matches.length === 1) return matches[0];
  const list = readers.map((reader) => `${reader.name} (${reader.id})`).join(', ');
  if (matches.length > 1) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `Several USB readers are plugged in: ${list}. Choose one by its id.`,
    );
  }
  throw new Acr3901Error(
    'NOT_FOUND',
    `No USB reader was found${id === undefined ? '' : ` at "${id}"`}. Plug it in and set its ` +
      `switch to USB.${list && ` Plugged in: ${list}.`}`,
  );
}

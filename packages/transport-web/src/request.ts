import { Acr3901Error, type ErrorCode, GATT } from '@acr3901/types';
import { isReader } from '@acr3901-internal/link/advertisement';
import {
  type WebBluetoothEndpoint,
  type WebBluetoothOptions,
  webBluetoothEndpoint,
} from './endpoint.js';
import { webBluetoothProblem } from './support.js';

export interface RequestReaderOptions extends WebBluetoothOptions {
  /**
   * Which devices the chooser lists. By default, those named `ACR3901…` or `acr3901…`, and those
   * that advertise the command service.
   */
  filters?: BluetoothLEScanFilter[];
}

/** One error name covers several causes, which only the browser's message tells apart. */
function explain({ name, message }: Error): [ErrorCode, string] {
  if (name === 'TypeError') return ['INVALID_ARGUMENT', `Bad filters: ${message}`];
  if (/gesture/i.test(message)) {
    return ['INVALID_ARGUMENT', 'The chooser needs a user gesture: a click.'];
  }
  if (/cancel/i.test(message)) {
    return [
      'ABORTED',
      'The chooser was closed. Check that the reader is switched to Bluetooth, awake, in range and not connected elsewhere.',
    ];
  }
  return ['UNAVAILABLE', `${message} Turn Bluetooth on and allow it for this site.`];
}

/**
 * Opens the browser's chooser. Call it from a click or a key press.
 * @example button.onclick = async () => { reader = await openBluetooth(await requestReader()); };
 */
export async function requestReader({
  // Nothing confirms the case of the name, or that the service is advertised.
  filters = [
    { namePrefix: GATT.namePrefix },
    { namePrefix: GATT.namePrefix.toLowerCase() },
    { services: [GATT.services.command] },
  ],
  ...options
}: RequestReaderOptions = {}): Promise<WebBluetoothEndpoint> {
  const problem = webBluetoothProblem();
  if (problem) throw problem;
  const device = await navigator.bluetooth
    .requestDevice({ filters, optionalServices: Object.values(GATT.services) })
    .catch((cause: Error) => {
      throw new Acr3901Error(...explain(cause), { cause });
    });
  return webBluetoothEndpoint(device, options);
}

/**
 * The readers that the user has chosen for this site before, so that a reload needs no chooser and
 * no click. They may be off or out of range. The list is empty where the browser remembers none.
 *
 * @example const [endpoint] = await rememberedReaders();
 */
export async function rememberedReaders(
  options: WebBluetoothOptions = {},
): Promise<WebBluetoothEndpoint[]> {
  // A frame that may not use Bluetooth is refused. `requestReader` says why.
  const devices = await globalThis.navigator?.bluetooth?.getDevices?.().catch(() => []);
  // The site may have been given other devices too, and only the name tells them apart.
  return (devices ?? []).filter(isReader).map((device) => webBluetoothEndpoint(device, options));
}

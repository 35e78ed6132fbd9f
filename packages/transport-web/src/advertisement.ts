import { Acr3901Error, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';

/** Scans until the device is heard, after which the browser can connect to it again. */
export async function waitForAdvertisement(device: BluetoothDevice, left: Deadline): Promise<void> {
  const scan = new AbortController();
  let onHeard = (): void => {};
  const heard = new Promise<void>((resolve, reject) => {
    onHeard = () => resolve();
    device.addEventListener('advertisementreceived', onHeard);
    device.watchAdvertisements({ signal: scan.signal }).catch(reject);
  });
  try {
    // Half of the time is kept for connecting, or for reporting NOT_FOUND before the caller gives up.
    await wait(heard, 'The Bluetooth scan', left(0.5));
  } catch (cause) {
    if (!hasCode(cause, 'TIMEOUT')) throw cause;
    throw new Acr3901Error('NOT_FOUND', 'The Bluetooth reader was not heard.', {
      remedy:
        'Check that it is switched to Bluetooth, awake, in range and not connected elsewhere.',
    });
  } finally {
    device.removeEventListener('advertisementreceived', onHeard);
    scan.abort();
  }
}

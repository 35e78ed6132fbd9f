import { Acr3901Error, type GattLink } from '@acr3901/types';
import type { Budget } from '@acr3901-internal/link/budget';
import { checkSignal, wait } from '@acr3901-internal/link/wait';
import type { Adapter } from './adapter.js';
import { linkError } from './errors.js';
import { NobleLink } from './link.js';
import type { Peripheral } from './noble.js';
import { cancelConnect } from './teardown.js';

/**
 * In HCI units: an interval of 7.5 to 15 ms, since every packet costs one, and 4 s of silence
 * before the link counts as lost. noble's 420 ms would drop it at any short fade.
 */
const PARAMETERS = { minInterval: 6, maxInterval: 12, latency: 0, timeout: 400 };
const WHAT = 'Connecting to the reader';

/** Connects and finds the characteristics. A failure leaves no connection, made or pending. */
export async function connect(
  adapter: Adapter,
  peripheral: Peripheral,
  left: Budget,
): Promise<GattLink> {
  checkSignal(WHAT, left().signal);
  if (peripheral.state === 'connected' || peripheral.state === 'connecting') {
    throw new Acr3901Error(
      'UNAVAILABLE',
      'The reader is busy: this program is connected to it already. Close that connection first.',
    );
  }
  let release = (): void => {};
  try {
    const connected = new Promise<void>((resolve, reject) => {
      release = adapter.hold(reject);
      peripheral.connectAsync(PARAMETERS).then(resolve, reject);
    });
    await wait(connected, WHAT, left());
  } catch (cause) {
    adapter.tidy(cancelConnect(peripheral));
    throw linkError(WHAT, cause);
  } finally {
    release();
  }
  const link = new NobleLink(adapter, peripheral);
  try {
    await wait(link.discover(), "Reading the reader's services", left());
    return link;
  } catch (error) {
    void link.close();
    throw error;
  }
}

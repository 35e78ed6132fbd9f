import { startTimer } from '@acr3901-internal/async/timers';
import { wait } from '@acr3901-internal/async/wait';
import { REQUEST_TIME } from '@acr3901-internal/link/gatt-link';
import type { Adapter } from './adapter.js';
import type { Peripheral } from './api.js';

const CANCEL_TIME = 1000;
/** A silent reader is given up only after the supervision time-out. */
const DISCONNECT_TIME = 5000;

/** Waits for the event that ends a passing state. If none comes, the connection counts as gone. */
async function outcome(
  peripheral: Peripheral,
  event: 'connect' | 'disconnect',
  timeout: number,
): Promise<void> {
  let onEvent = (): void => {};
  const seen = new Promise<void>((resolve) => {
    onEvent = resolve;
  });
  peripheral.once(event, onEvent);
  await wait(seen, event, { timeout }).catch(() => {
    peripheral.off(event, onEvent);
    // A new connection may have been made meanwhile.
    if (peripheral.state === `${event}ing`) peripheral.state = 'disconnected';
  });
}

/** Never rejects, and settles even where noble's own call would not. */
export async function disconnect(peripheral: Peripheral): Promise<void> {
  if (peripheral.state === 'disconnected') return;
  const gone = outcome(peripheral, 'disconnect', DISCONNECT_TIME);
  try {
    peripheral.disconnect();
  } catch {
    // Bindings that were stopped throw, and have no connection left to end.
  }
  await gone;
}

/** `disconnect()` on a pending connection would hang, and so would every later connection. */
export async function cancelConnect(peripheral: Peripheral): Promise<void> {
  try {
    peripheral.cancelConnect();
  } catch {
    // @abandonware/noble has no cancel on macOS and Windows. There, disconnecting is the way.
    return disconnect(peripheral);
  }
  // @abandonware/noble reports the outcome in one more 'connect' event, which the next attempt
  // would take for its own. It is a success if the reader answered just before the cancel.
  // On Windows a cancel does not stop an attempt that has begun.
  if (peripheral.state === 'connecting' || process.platform === 'win32') {
    await outcome(peripheral, 'connect', CANCEL_TIME);
  }
  if (peripheral.state === 'connected') await disconnect(peripheral);
}

/**
 * Windows answers a discovery even after a disconnect, seconds later if the reader has gone, and
 * calls into memory that stopping noble would have freed.
 */
export function holdUntilDiscovered(adapter: Adapter, { id }: Peripheral): void {
  const bindings = adapter.noble._bindings;
  const release = adapter.hold();
  const onAnswer = (answered: string): void => {
    if (answered !== id) return;
    clearTimeout(timer);
    bindings?.off('servicesDiscover', onAnswer);
    release();
  };
  const timer = startTimer(REQUEST_TIME, () => onAnswer(id));
  bindings?.on('servicesDiscover', onAnswer);
}

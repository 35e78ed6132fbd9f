import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { startTimer, type Timer } from './timers.js';

const aborted = (what: string, signal: AbortSignal): Acr3901Error =>
  new Acr3901Error('ABORTED', `${what} was cancelled.`, { cause: signal.reason });

/** Throws `ABORTED` if the signal has fired, so that no work starts. `what` opens the message. */
export function checkSignal(what: string, signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw aborted(what, signal);
}

/**
 * Settles as `work` does, unless `TIMEOUT` or `ABORTED` comes first. The work itself goes on, and
 * its late failure is ignored. `what` opens the message: "Connecting to the reader".
 */
export function wait<T>(
  work: Promise<T>,
  what: string,
  { timeout, signal }: CallOptions = {},
): Promise<T> {
  let timer: Timer | undefined;
  let onAbort = (): void => {};
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    if (signal) {
      onAbort = () => reject(aborted(what, signal));
      if (signal.aborted) onAbort();
      signal.addEventListener('abort', onAbort);
    }
    if (timeout !== undefined) {
      const message = `${what} took longer than ${Math.round(timeout)} ms.`;
      timer = startTimer(timeout, () => reject(new Acr3901Error('TIMEOUT', message)));
    }
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  });
}

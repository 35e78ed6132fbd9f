import { sleep } from '@acr3901-internal/async/timers';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { ignore } from './errors.js';

/** A sleep that a signal ends with `ABORTED`. */
export async function pause(time: number, what: string, signal?: AbortSignal): Promise<void> {
  await sleep(time, signal);
  checkSignal(what, signal);
}

/** The result of `work`, or undefined if it fails or takes too long. */
export const bestEffort = <Result>(
  work: Promise<Result>,
  timeout: number,
): Promise<Result | undefined> => wait(work, 'Bluetooth', { timeout }).catch(ignore);

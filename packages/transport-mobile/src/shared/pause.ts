import { wait } from '@acr3901-internal/async/wait';
import { ignore } from './errors.js';

export const sleep = (time: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, time));

/** A sleep that a signal can end, with `ABORTED`. */
export function pause(time: number, what: string, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const over = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, time);
  });
  return wait(over, what, { signal }).finally(() => clearTimeout(timer));
}

/** The result of `work`, or undefined if it fails or takes too long. */
export const atBest = <Result>(
  work: Promise<Result>,
  timeout: number,
): Promise<Result | undefined> => wait(work, 'Bluetooth', { timeout }).catch(ignore);

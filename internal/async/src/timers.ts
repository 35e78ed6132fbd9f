import { Acr3901Error } from '@acr3901/types';

export type Timer = ReturnType<typeof setTimeout>;

/** About 24 days. `setTimeout` fires at once if it is given more. */
export const MAX_DELAY = 2 ** 31 - 1;

/** `setTimeout` for any delay, `Infinity` included. */
export const startTimer = (ms: number, action: () => void): Timer =>
  setTimeout(action, Math.min(ms, MAX_DELAY));

/** Resolves after `ms`, or as soon as the signal fires. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = startTimer(ms, wake);
    signal?.addEventListener('abort', wake);
    if (signal?.aborted) wake();
  });
}

/** Returns `ms`, if it can be a time limit. `name` is the option that it came from. */
export function checkDuration(name: string, ms: number): number {
  if (typeof ms === 'number' && ms > 0) return ms;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `The option ${name} must be a positive number of milliseconds.`,
  );
}

import { Acr3901Error } from '@acr3901/types';

export type Timer = ReturnType<typeof setTimeout>;

/** `setTimeout` fires at once beyond about 24 days, so longer waits are cut to that. */
export function after(ms: number, action: () => void): Timer {
  return setTimeout(action, Math.min(ms, 0x7fffffff));
}

/** Waits for `work`, but no longer than `ms`, and ignores its failure. */
export function bestEffort(work: () => Promise<unknown>, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = after(ms, resolve);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    (async () => work())().then(done, done);
  });
}

export function checkDuration(name: string, ms: number): number {
  if (typeof ms === 'number' && ms > 0) return ms;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `The option ${name} must be a positive number of milliseconds.`,
  );
}

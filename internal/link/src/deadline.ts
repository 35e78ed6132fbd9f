import type { CallOptions } from '@acr3901/types';

type Limits = CallOptions & { timeout: number };

/** Gives what is left of the caller's time-out, or a share of it, with the caller's signal. */
export type Deadline = (share?: number) => Limits;

/** Starts the clock for a call of several steps. */
export function startDeadline({ timeout = Infinity, signal }: CallOptions): Deadline {
  const end = performance.now() + timeout;
  return (share = 1) => ({ signal, timeout: Math.max(0, end - performance.now()) * share });
}

/** What is left, but no more than a step's own limit. */
export const atMost = (limit: number, { timeout, signal }: Limits): Limits => ({
  signal,
  timeout: Math.min(limit, timeout),
});

import type { CallOptions } from '@acr3901/types';

/** What is left of the caller's time-out, or a share of it, with the caller's signal. */
export type Budget = (share?: number) => CallOptions & { timeout: number };

/** Starts the clock for a call of several steps. */
export function budget({ timeout = Number.POSITIVE_INFINITY, signal }: CallOptions): Budget {
  const deadline = performance.now() + timeout;
  return (share = 1) => ({ signal, timeout: Math.max(0, deadline - performance.now()) * share });
}

/** What is left, but no more than a step's own limit. */
export const atMost = (
  limit: number,
  { timeout, signal }: ReturnType<Budget>,
): ReturnType<Budget> => ({
  signal,
  timeout: Math.min(limit, timeout),
});

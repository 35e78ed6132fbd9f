import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { sleep, startTimer } from '../src/timers.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('an endless timer does not fire at once', () => {
  const action = vi.fn();
  startTimer(Number.POSITIVE_INFINITY, action);
  vi.advanceTimersByTime(24 * 3600_000);
  expect(action).not.toHaveBeenCalled();
});

test('a signal ends a sleep, and leaves no timer', async () => {
  const controller = new AbortController();
  const sleeping = sleep(1000, controller.signal);
  controller.abort();
  await sleeping;
  await sleep(1000, controller.signal);
  expect(vi.getTimerCount()).toBe(0);
});

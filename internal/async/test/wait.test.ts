import { getEventListeners } from 'node:events';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { expect, test, vi } from 'vitest';
import { wait } from '../src/wait.js';

const never = new Promise(() => {});

test('passes the outcome on and leaves no timer or listener', async () => {
  fakeClock();
  const options = { timeout: 100, signal: new AbortController().signal };
  expect(await wait(Promise.resolve(7), 'Work', options)).toBe(7);
  await expect(wait(Promise.reject(new Error('own')), 'Work', options)).rejects.toThrow('own');
  expect(vi.getTimerCount()).toBe(0);
  expect(getEventListeners(options.signal, 'abort')).toEqual([]);
});

test('times out, but not at once when the time is too long for a timer', async () => {
  const { run } = fakeClock();
  await expect(run(wait(never, 'Work', { timeout: 100 }), 100)).rejects.toMatchObject({
    code: 'TIMEOUT',
    message: 'Work took longer than 100 ms.',
  });
  await expect(run(wait(never, 'Work', { timeout: 2 ** 40 }), 1000)).rejects.toThrow('pending');
});

test('is aborted before or during the wait, with the reason as the cause', async () => {
  const abort = new AbortController();
  const during = wait(never, 'Work', abort);
  abort.abort('reason');
  for (const waiting of [during, wait(never, 'Work', abort)]) {
    await expect(waiting).rejects.toMatchObject({ code: 'ABORTED', cause: 'reason' });
  }
});

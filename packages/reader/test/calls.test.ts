import { Acr3901Error } from '@acr3901/types';
import { describe, expect, test, vi } from 'vitest';
import { Job } from '../src/calls/job.js';
import { Queue } from '../src/calls/queue.js';
import { ReplyTimer } from '../src/calls/reply-timer.js';

const error = (code) => new Acr3901Error(code, 'It went wrong.', { remedy: 'Mend it.', cause: 7 });

function job(options = {}) {
  const made = new Job({ requires: 'link', timeout: 100, ...options });
  made.result.catch(() => {});
  return made;
}

test('a cancelled job keeps the parts of its first reason, and has its own outcome', async () => {
  const parent = job();
  const [sent, unsent] = [job({ parent }), job({ parent })];
  sent.markSent();
  for (const each of [parent, sent, unsent]) each.cancel(error('TIMEOUT'));
  sent.cancel(error('ABORTED'));
  const parts = {
    code: 'TIMEOUT',
    message: 'It went wrong. Mend it.',
    remedy: 'Mend it.',
    cause: 7,
  };
  await expect(parent.result).rejects.toMatchObject({ ...parts, outcomeUnknown: true });
  await expect(unsent.result).rejects.toMatchObject({ ...parts, outcomeUnknown: false });
  expect(() => sent.throwIfCancelled()).toThrow(expect.objectContaining({ code: 'TIMEOUT' }));
});

test('a job whose signal is already aborted never runs', async () => {
  const work = vi.fn();
  const result = new Queue().add(job({ signal: AbortSignal.abort() }), work);
  await expect(result).rejects.toMatchObject({ code: 'ABORTED', outcomeUnknown: false });
  await new Promise(setImmediate);
  expect(work).not.toHaveBeenCalled();
});

test('a controller is not taken for a signal', () => {
  expect(() => job({ signal: new AbortController() })).toThrow(/must be an AbortSignal/);
});

describe('the reply timer, with a timeout of 100 and a limit of 1000,', () => {
  test.each([
    ['left alone', {}, [100, 'timeout', 100]],
    ['restarted', { 60: [] }, [160, 'timeout', 100]],
    ['restarted just after an extension', { 0: [5], 0.5: [] }, [100, 'timeout', 100]],
    ['extended', { 50: [3] }, [350, 'timeout', 300]],
    ['extended by 0', { 50: [0] }, [150, 'timeout', 100]],
    ['extended past the limit', { 50: [10] }, [1000, 'commandLimit', 1000]],
    ['restarted by a packet near the limit', { 50: [9], 940: [] }, [1040, 'timeout', 100]],
    ['extended at the limit', { 50: [9], 940: [], 1000: [1] }, [1000, 'commandLimit', 1000]],
  ])('%s', (_, restarts, expected) => {
    vi.useFakeTimers();
    const expiries = [];
    const start = performance.now();
    const { restartTimer } = new ReplyTimer(100, 1000, ({ option, ms }) =>
      expiries.push([performance.now() - start, option, ms]),
    );
    for (const [at, args] of Object.entries(restarts)) setTimeout(() => restartTimer(...args), +at);
    vi.runAllTimers();
    vi.useRealTimers();
    expect(expiries).toEqual([expected]);
  });

  test('once stopped, cannot be started again', () => {
    vi.useFakeTimers();
    const timer = new ReplyTimer(100, 1000, () => {});
    timer.stop();
    timer.restartTimer(2);
    const left = vi.getTimerCount();
    vi.useRealTimers();
    expect(left).toBe(0);
  });
});

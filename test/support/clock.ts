import { onTestFinished, vi } from 'vitest';

const STEP = 50;

/** The ledger's files take real time, which must not count against a time-out. */
const isUsingFiles = () =>
  process.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq|FileHandle)/.test(name));

/** A fake clock for one test. It moves only while `busy` is false and no task is waiting. */
export function fakeClock(busy = () => false) {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'],
  });
  onTestFinished(() => void vi.useRealTimers());

  async function pass(time: number, done = () => false) {
    for (let passed = 0; ; passed += STEP) {
      do await new Promise(setImmediate);
      while (busy() || isUsingFiles());
      if (done() || passed >= time) return;
      vi.advanceTimersByTime(STEP);
    }
  }

  /** Awaits `work`, and fails if that takes more than `limit` on the fake clock. */
  async function run<T>(work: Promise<T>, limit = 60_000) {
    let settled = false;
    Promise.allSettled([work]).then(() => {
      settled = true;
    });
    await pass(limit, () => settled);
    if (!settled) throw new Error(`Still pending after ${limit} ms`);
    return work;
  }

  return { pass, run };
}

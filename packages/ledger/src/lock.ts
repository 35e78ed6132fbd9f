import type { CallOptions } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';

/** Far longer than a handshake. */
const LONGEST_WAIT = 120_000;

export type Unlock = () => Promise<void>;

/**
 * Puts the caller's limits on the wait for a lock. Once its signal fires, `acquire` may give up, or
 * take the lock all the same. `holder` is such as `another attempt on this reader`.
 */
export async function waitForLock(
  acquire: (signal: AbortSignal) => Promise<Unlock>,
  holder: string,
  { signal, timeout = LONGEST_WAIT }: CallOptions = {},
): Promise<Unlock> {
  const what = `Waiting for ${holder}`;
  checkSignal(what, signal);
  const waiting = new AbortController();
  const acquired = acquire(waiting.signal);
  try {
    return await wait(acquired, what, { signal, timeout });
  } catch (error) {
    waiting.abort();
    acquired.then((unlock) => unlock()).catch(() => {});
    throw error;
  }
}

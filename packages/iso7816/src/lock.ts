import { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';

export const USE_THE_CHANNEL =
  'Inside a transaction, use the channel that it is given: a call on the outer one waits for its end.';

export const aborted = (signal: AbortSignal, outcomeUnknown: boolean): Acr3901Error =>
  new Acr3901Error('ABORTED', 'The call was aborted.', { cause: signal.reason, outcomeUnknown });

/**
 * A holder that sends nothing may be waiting for a call that it made on an outer channel by
 * mistake. Its end must not send that call, and it cannot be told from another caller's.
 */
export const abandonedAhead = (cause: Acr3901Error): Acr3901Error =>
  new Acr3901Error(
    cause.code,
    'This call was not sent: the transaction ahead of it was aborted, or stalled.',
    { cause, reason: 'transaction-abandoned', outcomeUnknown: false, remedy: USE_THE_CHANNEL },
  );

/** A first-come mutex for one channel. It is not re-entrant. */
export class Lock {
  readonly #mutex = new Mutex();
  readonly #waiting = new Set<(error: Acr3901Error) => void>();

  /** Waits for the lock, and returns the function that releases it. */
  acquire(signal?: AbortSignal): Promise<() => void> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw aborted(signal, false);
      const stopWaiting = (): boolean => {
        signal?.removeEventListener('abort', onAbort);
        return this.#waiting.delete(giveUp);
      };
      const giveUp = (error: Acr3901Error): void => {
        stopWaiting();
        reject(error);
      };
      const onAbort = (): void => signal && giveUp(aborted(signal, false));
      this.#waiting.add(giveUp);
      signal?.addEventListener('abort', onAbort);
      this.#mutex.acquire().then((release) => (stopWaiting() ? resolve(release) : release()));
    });
  }

  rejectWaiting(error: () => Acr3901Error): void {
    for (const giveUp of [...this.#waiting]) giveUp(error());
  }
}

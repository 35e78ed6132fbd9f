import { Acr3901Error, type ExchangeOptions, hasCode } from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import { Job } from '../calls/job.js';
import { Queue } from '../calls/queue.js';
import { ignore } from '../errors.js';
import { callDriverInScope, queueInScope, type Scope, type Transaction } from './scope.js';

const USE_THE_CHANNEL =
  'Inside a transaction, use the channel that it is given: a call on the card waits for its end.';

type Work<Result> = (inner: Scope) => Promise<Result>;

/** Holds the outer queue, and lends `work` a queue of its own for that long. It is not re-entrant. */
export function runTransaction<Result>(
  outer: Scope,
  options: ExchangeOptions,
  work: Work<Result>,
): Promise<Result> {
  return queueInScope(outer, options, async (job) => {
    const unlock = outer.transaction ? undefined : await lock(outer, job);
    const transaction: Transaction = { job, outer, isOver: false };
    const inner: Scope = {
      ...outer,
      queue: new Queue(),
      timeout: options.timeout ?? outer.timeout,
      secret: outer.secret || Boolean(options.secret),
      transaction,
    };
    const stopWatching = watchForStall(inner, job);
    try {
      job.throwIfCancelled();
      return await runWork(transaction, inner, work);
    } finally {
      transaction.isOver = true;
      stopWatching();
      await inner.queue.drained;
      await unlock?.();
    }
  });
}

/** Keeps other programs out, where the driver can. */
async function lock(scope: Scope, job: Job): Promise<(() => Promise<void>) | undefined> {
  const { connection } = scope;
  const { driver } = connection;
  if (!driver?.lock) return undefined;
  const unlock = await callDriverInScope(scope, job, async () => driver.lock?.());
  return async () => {
    if (!unlock || driver !== connection.driver) return;
    // A job of its own, since this must go ahead after an abort too.
    await connection
      .callDriver(new Job({ requires: 'link', timeout: job.timeout }), unlock)
      .catch(ignore);
  };
}

/** Settles as `work` does, or as soon as the transaction is cancelled. */
function runWork<Result>(
  transaction: Transaction,
  inner: Scope,
  work: Work<Result>,
): Promise<Result> {
  const { job, outer } = transaction;
  return new Promise((resolve, reject) => {
    job.onCancel((reason) => {
      if (!transaction.isOver && hasCode(reason, 'ABORTED', 'TIMEOUT')) {
        // The work is still running, and may hold the card itself.
        job.markSent();
        if (!outer.connection.isReplyDue) rejectQueuedBehind(outer, reason);
      }
      inner.queue.rejectAffected('transactionEnded', reason);
      reject(reason);
    });
    Promise.resolve(work(inner)).then(resolve, reject);
  });
}

/**
 * Work that sends nothing may be waiting for a call that it made on the card by mistake. Ending the
 * transaction must not send that call, and it cannot be told from another caller's.
 */
function rejectQueuedBehind(outer: Scope, cause: Acr3901Error): void {
  const error = new Acr3901Error(
    cause.code,
    'This call was not sent: the transaction ahead of it was aborted, or stalled.',
    { cause, reason: 'transaction-abandoned', remedy: USE_THE_CHANNEL },
  );
  for (let scope: Scope | undefined = outer; scope; scope = scope.transaction?.outer) {
    scope.queue.rejectAffected('transactionAbandoned', error);
  }
}

/** Cancels a transaction that makes no call for a whole period. Returns a function that stops watching. */
function watchForStall({ connection, queue }: Scope, job: Job): () => void {
  const period = Math.max(job.timeout, connection.settings.commandLimit);
  let timer: Timer;
  const watch = (): void => {
    const { finished } = queue;
    timer = startTimer(period, () => {
      if (queue.running || queue.finished > finished) watch();
      else job.cancel(stalled(period));
    });
  };
  watch();
  return () => clearTimeout(timer);
}

const stalled = (ms: number): Acr3901Error =>
  new Acr3901Error('TIMEOUT', `A transaction kept the card for ${ms} ms without making a call.`, {
    reason: 'stalled',
    remedy: USE_THE_CHANNEL,
  });

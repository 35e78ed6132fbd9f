import { Acr3901Error, type ExchangeOptions, hasCode } from '@acr3901/types';
import { Job, latestSerial } from '../calls/job.js';
import { Queue } from '../calls/queue.js';
import { ignore } from '../errors.js';
import { after, type Timer } from '../timers.js';
import { askInScope, runInScope, type Scope, type Transaction } from './scope.js';

type Work<Result> = (inner: Scope) => Promise<Result>;

/** Holds one turn of the outer queue, and lends `work` a queue of its own for that long. */
export function runTransaction<Result>(
  outer: Scope,
  options: ExchangeOptions,
  work: Work<Result>,
): Promise<Result> {
  return runInScope(outer, options, async (job) => {
    const unlock = outer.transaction ? undefined : await lock(outer, job);
    const transaction: Transaction = { job, outer, is: 'working' };
    const inner: Scope = {
      ...outer,
      queue: new Queue(),
      timeout: options.timeout ?? outer.timeout,
      secret: outer.secret || Boolean(options.secret),
      transaction,
    };
    const stopWatching = watchForStall(inner, job);
    try {
      job.throwIfCut();
      return await superviseWork(transaction, inner, work);
    } finally {
      transaction.is = 'over';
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
  const unlock = await askInScope(scope, job, async () => driver.lock?.());
  return async () => {
    if (!unlock || driver !== connection.driver) return;
    // A job of its own, since this must go ahead after an abort too.
    await connection.ask(new Job({ need: 'link', timeout: job.timeout }), unlock).catch(ignore);
  };
}

/**
 * Settles as `work` does, or as soon as the transaction is cut.
 *
 * An abort or a stall leaves the card live and `work` running, and `work` may hold the card itself.
 * So the calls that it has queued there are withdrawn, as far as they can be told from other
 * callers'. Later ones cannot be stopped, so the error never says that nothing ran.
 */
function superviseWork<Result>(
  transaction: Transaction,
  inner: Scope,
  work: Work<Result>,
): Promise<Result> {
  const { job, outer } = transaction;
  return new Promise((resolve, reject) => {
    const beforeWork = latestSerial();
    /** Up to here the calls are surely its own: nobody else runs before its first `await`. */
    let surelyOwn: number | undefined;
    job.cancelWith((reason) => {
      if (transaction.is === 'working' && hasCode(reason, 'ABORTED', 'TIMEOUT')) {
        job.expose();
        // Work that has stalled most likely waits for one of the later calls.
        const last = (reason.reason === 'stalled' ? undefined : surelyOwn) ?? latestSerial();
        for (let scope: Scope | undefined = outer; scope; scope = scope.transaction?.outer) {
          scope.queue.withdraw(beforeWork, last, reason);
        }
      }
      inner.queue.suffer('transactionEnded', reason);
      reject(reason);
    });
    Promise.resolve(work(inner)).then(resolve, reject);
    surelyOwn = latestSerial();
  });
}

/** Cuts a transaction that makes no call for a whole period. Returns a function that stops watching. */
function watchForStall({ connection, queue }: Scope, job: Job): () => void {
  const period = Math.max(job.timeout, connection.settings.commandLimit);
  let timer: Timer;
  const watch = (): void => {
    const { finished } = queue;
    timer = after(period, () => {
      if (queue.running || queue.finished > finished) watch();
      else job.cut(stalled(period));
    });
  };
  watch();
  return () => clearTimeout(timer);
}

const stalled = (ms: number): Acr3901Error =>
  new Acr3901Error('TIMEOUT', `A transaction kept the card for ${ms} ms without making a call.`, {
    reason: 'stalled',
    remedy: 'Inside one, use the channel that it is given: a call on the card waits for its end.',
  });

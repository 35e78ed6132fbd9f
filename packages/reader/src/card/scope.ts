import { Acr3901Error, type CallOptions, hasCode } from '@acr3901/types';
import { Job } from '../calls/job.js';
import type { Queue } from '../calls/queue.js';
import { cardRemoved } from '../errors.js';
import type { Connection, Operation } from '../link/connection.js';
import type { Secrecy } from '../trace.js';
import type { CardSession } from './session.js';
import type { CardStateMachine } from './state-machine.js';

/** What a channel's calls belong to: a `Card`, or a transaction on one. */
export interface Scope {
  readonly connection: Connection;
  readonly cardState: CardStateMachine;
  readonly session: CardSession;
  /** The reader's queue, or the transaction's own. */
  readonly queue: Queue;
  /** Only if the user has chosen one. */
  readonly timeout?: number;
  readonly secret: boolean;
  readonly transaction?: Transaction;
}

export interface Transaction {
  readonly job: Job;
  readonly outer: Scope;
  /** Once its work has settled, it only finishes the calls that are queued. */
  isOver: boolean;
}

function checkLive({ connection, cardState, session, transaction }: Scope): void {
  transaction?.job.throwIfCancelled();
  connection.throwIfClosed();
  if (cardState.live === session) return;
  const outcomeUnknown = transaction?.job.outcomeUnknown;
  throw cardRemoved(session.endedBy ?? 'unpowered', { outcomeUnknown });
}

/** Queues a call that needs the scope's session to be live, both now and when its turn comes. */
export function queueInScope<Result>(
  scope: Scope,
  options: CallOptions,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  const { connection, queue, transaction } = scope;
  checkLive(scope);
  if (transaction?.isOver) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      'This channel belongs to a transaction that is over.',
      {
        remedy: 'Await every call inside the transaction, or use the card.',
      },
    );
  }
  const job = new Job<Result>({
    requires: 'session',
    timeout: options.timeout ?? scope.timeout ?? connection.settings.timeout,
    signal: options.signal,
    parent: transaction?.job,
  });
  return queue.add(job, () => {
    checkLive(scope);
    return work(job);
  });
}

/** One call to the driver about the scope's card, which may find that the card is gone. */
export async function callDriverInScope<Result>(
  { connection, cardState, session }: Scope,
  job: Job,
  operation: Operation<Result>,
  secrecy?: Secrecy,
): Promise<Result> {
  try {
    return await connection.callDriver(job, operation, secrecy);
  } catch (error) {
    if (hasCode(error, 'CARD_REMOVED')) cardState.abandon(session);
    throw error;
  }
}

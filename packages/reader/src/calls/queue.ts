import type { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import type { Job } from './job.js';
import { type FailureKind, isAffected } from './rejection.js';

/** Runs jobs one at a time, in order, and rejects those that a failure affects. */
export class Queue {
  readonly #mutex = new Mutex();
  /** In order of arrival; the first is running. */
  readonly #jobs = new Set<Job>();
  readonly #concurrent = new Set<Job>();
  #finished = 0;

  get running(): Job | undefined {
    return this.#jobs.values().next().value;
  }

  /** Resolves when all the jobs added so far have finished their work. */
  get drained(): Promise<void> {
    return this.#mutex.idle;
  }

  /** How many jobs have left the queue. */
  get finished(): number {
    return this.#finished;
  }

  add<Result>(job: Job<Result>, work: (job: Job) => Promise<Result>): Promise<Result> {
    const leave = (): void => {
      this.#jobs.delete(job);
      this.#finished++;
    };
    this.#jobs.add(job);
    this.#mutex.run(() => job.perform(work, leave));
    return job.result;
  }

  /** Starts a long wait that holds nobody up, and is rejected when the queued calls are. */
  addConcurrent<Result>(job: Job<Result>, work: () => Promise<Result>): Promise<Result> {
    this.#concurrent.add(job);
    job.perform(work, () => this.#concurrent.delete(job));
    return job.result;
  }

  /** The running call is given `fault`, if there is one. */
  rejectAffected(failure: FailureKind, error: Acr3901Error, fault: Acr3901Error = error): void {
    const [running, ...queued] = this.#jobs;
    if (running && isAffected(failure, 'running', running.requires)) running.cancel(fault);
    for (const job of [...queued, ...this.#concurrent]) {
      if (isAffected(failure, 'queued', job.requires)) job.cancel(error);
    }
  }
}

import type { Acr3901Error } from '@acr3901/types';
import { isRejected, type Upset } from './fates.js';
import type { Job } from './job.js';

/** Runs jobs one at a time, in order. `Fates` says what becomes of them when something goes wrong. */
export class Queue {
  /** In order of arrival; the first is running. */
  readonly #jobs = new Set<Job>();
  readonly #beside = new Set<Job>();
  #drained: Promise<void> = Promise.resolve();
  #finished = 0;

  get running(): Job | undefined {
    return this.#jobs.values().next().value;
  }

  /** Resolves when all the jobs added so far have finished their work. */
  get drained(): Promise<void> {
    return this.#drained;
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
    this.#drained = this.#drained.then(() => job.perform(work, leave));
    return job.result;
  }

  /** Starts a long wait that holds nobody up, and shares the fate of the queued calls. */
  addBeside<Result>(job: Job<Result>, work: () => Promise<Result>): Promise<Result> {
    this.#beside.add(job);
    job.perform(work, () => this.#beside.delete(job));
    return job.result;
  }

  /** Rejects the calls that `upset` ends. The running one is given `fault`, if there is one. */
  suffer(upset: Upset, error: Acr3901Error, fault: Acr3901Error = error): void {
    const [running, ...queued] = this.#jobs;
    if (running && isRejected(upset, 'running', running.need)) running.cut(fault);
    for (const job of [...queued, ...this.#beside]) {
      if (isRejected(upset, 'queued', job.need)) job.cut(error);
    }
  }

  /** Rejects the calls made after the serial `from`, up to and including `to`. */
  withdraw(from: number, to: number, error: Acr3901Error): void {
    for (const job of [...this.#jobs, ...this.#beside]) {
      if (job.serial > from && job.serial <= to) job.cut(error);
    }
  }
}

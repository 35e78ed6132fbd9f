import { Acr3901Error } from '@acr3901/types';

/** One call of the API. Ending it rejects the caller at once, though its work may still be draining. */
export class Job<Result = unknown> {
  readonly result: Promise<Result>;
  /** Whether the call needs the live card, and so ends with it. */
  needsCard?: boolean;
  /** The transaction that this call is part of. */
  parent?: Job;
  error?: Acr3901Error;
  /** Cancels whatever the work is waiting for. */
  onEnd?: (error: Acr3901Error) => void;
  /** Whether a command of this call may have reached the card. */
  sent = false;
  #resolve!: (result: unknown) => void;
  #reject!: (error: unknown) => void;

  constructor(signal?: AbortSignal) {
    const abort = (): void =>
      this.end(new Acr3901Error('ABORTED', 'The call was aborted.', { cause: signal?.reason }));
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve as (result: unknown) => void;
      this.#reject = reject;
    });
    if (signal?.aborted) abort();
    else if (signal) {
      const release = (): void => signal.removeEventListener('abort', abort);
      signal.addEventListener('abort', abort);
      this.result.then(release, release);
    }
  }

  /** From here on, a failure leaves open whether the command ran. */
  markSent(): void {
    this.sent = true;
    this.parent?.markSent();
  }

  end(reason: Acr3901Error): void {
    if (this.error) return;
    const details = { ...reason, cause: reason.cause, outcomeUnknown: this.sent };
    this.error = new Acr3901Error(reason.code, reason.message, details);
    this.#reject(this.error);
    this.onEnd?.(this.error);
  }

  /** Runs the work, unless the job has ended. `done` is called before the caller can resume. */
  async perform(work: (job: Job) => Promise<Result>, done: () => void): Promise<void> {
    try {
      if (!this.error) this.#resolve(await work(this));
    } catch (error) {
      this.#reject(error);
    }
    done();
  }
}

/** Runs jobs one at a time, in order. */
export class Queue {
  /** In order of arrival; the first is running. */
  readonly #jobs = new Set<Job>();
  /** Resolves when all the jobs added so far have finished their work. */
  drained: Promise<void> = Promise.resolve();

  get running(): Job | undefined {
    return [...this.#jobs][0];
  }

  add<Result>(job: Job<Result>, work: (job: Job) => Promise<Result>): Promise<Result> {
    this.#jobs.add(job);
    this.drained = this.drained.then(() => job.perform(work, () => this.#jobs.delete(job)));
    return job.result;
  }

  /** Ends the jobs for which `matches` holds; by default, all. */
  end(reason: Acr3901Error, matches: (job: Job, running: boolean) => unknown = () => true): void {
    for (const [i, job] of [...this.#jobs].entries()) if (matches(job, i === 0)) job.end(reason);
  }
}

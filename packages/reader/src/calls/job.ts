import { Acr3901Error } from '@acr3901/types';
import { checkDuration } from '@acr3901-internal/async/timers';
import { checkIsSignal } from '../errors.js';
import type { Requirement } from './rejection.js';

export interface JobOptions {
  requires: Requirement;
  /** The longest wait for one reply. */
  timeout: number;
  signal?: AbortSignal;
  /** The transaction that the call is part of. */
  parent?: Job;
}

/**
 * One call of the API. Cancelling it rejects the caller at once. Its work may still be draining
 * a reply, but can send nothing more.
 */
export class Job<Result = unknown> {
  readonly requires: Requirement;
  readonly timeout: number;
  readonly result: Promise<Result>;
  readonly #parent?: Job;
  #resolve!: (result: unknown) => void;
  #reject!: (error: unknown) => void;
  #cancelledBy?: Acr3901Error;
  #onCancel?: (reason: Acr3901Error) => void;
  #outcomeUnknown = false;

  constructor({ requires, timeout, signal, parent }: JobOptions) {
    this.requires = requires;
    this.timeout = checkDuration('timeout', timeout);
    this.#parent = parent;
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve as (result: unknown) => void;
      this.#reject = reject;
    });
    if (signal) this.#listenTo(signal);
  }

  get isCancelled(): boolean {
    return this.#cancelledBy !== undefined;
  }

  get outcomeUnknown(): boolean {
    return this.#outcomeUnknown;
  }

  /** From here on a command may reach the card, and no error may say that none did. */
  markSent(): void {
    this.#outcomeUnknown = true;
    this.#parent?.markSent();
  }

  throwIfCancelled(): void {
    if (this.#cancelledBy) throw this.#errorFor(this.#cancelledBy);
  }

  /** Sets what cancels the work's present wait. It runs just before the caller is told. */
  onCancel(cancel: ((reason: Acr3901Error) => void) | undefined): void {
    this.#onCancel = cancel;
  }

  cancel(reason: Acr3901Error): void {
    if (this.#cancelledBy) return;
    this.#cancelledBy = reason;
    this.#onCancel?.(reason);
    this.#reject(this.#errorFor(reason));
  }

  /** Runs the work, unless the job is cancelled. `done` is called before the caller can resume. */
  async perform(work: (job: Job) => Promise<Result>, done: () => void): Promise<void> {
    try {
      if (!this.#cancelledBy) this.#resolve(await work(this));
    } catch (error) {
      this.#reject(error);
    }
    done();
  }

  /** Many jobs share one reason, but each has its own outcome. */
  #errorFor(reason: Acr3901Error): Acr3901Error {
    const details = { ...reason, cause: reason.cause, outcomeUnknown: this.#outcomeUnknown };
    return new Acr3901Error(reason.code, reason.message, details);
  }

  #listenTo(signal: AbortSignal): void {
    checkIsSignal(signal);
    const abort = (): void =>
      this.cancel(new Acr3901Error('ABORTED', 'The call was aborted.', { cause: signal.reason }));
    const release = (): void => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    this.result.then(release, release);
    if (signal.aborted) abort();
  }
}

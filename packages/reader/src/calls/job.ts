import { Acr3901Error } from '@acr3901/types';
import { checkDuration } from '../timers.js';
import type { Need } from './fates.js';

export interface JobOptions {
  need: Need;
  /** The longest wait for one reply. */
  timeout: number;
  signal?: AbortSignal;
  /** The transaction that the call is part of. */
  parent?: Job;
}

let jobsMade = 0;

/** The `serial` of the newest job. Two readings tell which calls were made between them. */
export const latestSerial = (): number => jobsMade;

/**
 * One call of the API. Cutting it short rejects the caller at once. Its work may still be draining
 * a reply, but can send nothing more.
 */
export class Job<Result = unknown> {
  readonly serial: number = ++jobsMade;
  readonly need: Need;
  readonly timeout: number;
  readonly result: Promise<Result>;
  readonly #parent?: Job;
  #resolve!: (result: unknown) => void;
  #reject!: (error: unknown) => void;
  #cutBy?: Acr3901Error;
  #cancel?: (reason: Acr3901Error) => void;
  #outcomeUnknown = false;

  constructor({ need, timeout, signal, parent }: JobOptions) {
    this.need = need;
    this.timeout = checkDuration('timeout', timeout);
    this.#parent = parent;
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve as (result: unknown) => void;
      this.#reject = reject;
    });
    if (signal) this.#follow(signal);
  }

  get isCut(): boolean {
    return this.#cutBy !== undefined;
  }

  get outcomeUnknown(): boolean {
    return this.#outcomeUnknown;
  }

  /** From here on a command may reach the card, and no error may say that none did. */
  expose(): void {
    this.#outcomeUnknown = true;
    this.#parent?.expose();
  }

  throwIfCut(): void {
    if (this.#cutBy) throw this.#errorFor(this.#cutBy);
  }

  /** Sets what cancels the work's present wait. It runs just before the caller is told. */
  cancelWith(cancel: ((reason: Acr3901Error) => void) | undefined): void {
    this.#cancel = cancel;
  }

  cut(reason: Acr3901Error): void {
    if (this.#cutBy) return;
    this.#cutBy = reason;
    this.#cancel?.(reason);
    this.#reject(this.#errorFor(reason));
  }

  /** Runs the work, unless the job is cut. `done` is called before the caller can resume. */
  async perform(work: (job: Job) => Promise<Result>, done: () => void): Promise<void> {
    try {
      if (!this.#cutBy) this.#resolve(await work(this));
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

  #follow(signal: AbortSignal): void {
    if (typeof signal.addEventListener !== 'function') {
      throw new Acr3901Error('INVALID_ARGUMENT', 'The option signal must be an AbortSignal.', {
        remedy: "Pass a controller's signal, not the controller.",
      });
    }
    const abort = (): void =>
      this.cut(new Acr3901Error('ABORTED', 'The call was aborted.', { cause: signal.reason }));
    const release = (): void => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    this.result.then(release, release);
    if (signal.aborted) abort();
  }
}

import { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { wait } from '@acr3901-internal/async/wait';

/** Runs one link's operations in order, and fails all of them at once when the link ends. */
export class OperationQueue {
  readonly closed: Promise<Error | undefined>;
  readonly #explain: (what: string, cause: unknown) => Acr3901Error;
  readonly #cleanUp: () => Promise<void>;
  readonly #mutex = new Mutex();
  #rejectRunning: (error: Acr3901Error) => void = () => {};
  #resolveClosed: (cause: Error | undefined) => void = () => {};
  #error: Acr3901Error | undefined;
  #cleaning: Promise<void> = Promise.resolve();

  /** `explain` turns a native failure into ours. `cleanUp` runs once and must not reject. */
  constructor(
    explain: (what: string, cause: unknown) => Acr3901Error,
    cleanUp: () => Promise<void>,
  ) {
    this.#explain = explain;
    this.#cleanUp = cleanUp;
    this.closed = new Promise((resolve) => {
      this.#resolveClosed = resolve;
    });
  }

  get ended(): boolean {
    return this.#error !== undefined;
  }

  /** Throws `DISCONNECTED` if the link has ended. */
  check(): void {
    if (this.#error) throw this.#error;
  }

  /**
   * An operation that fails or overruns ends the link, since what reached the reader is unknown.
   * An error of ours with the reason `'refused'` leaves it up.
   */
  run<T>(what: string, timeout: number, start: () => Promise<T>): Promise<T> {
    return this.#mutex.run(async () => {
      this.check();
      const racing = new Promise<T>((resolve, reject) => {
        this.#rejectRunning = reject;
        start().then(resolve, reject);
      });
      try {
        return await wait(racing, what, { timeout });
      } catch (cause) {
        if (cause instanceof Acr3901Error && cause.reason === 'refused') throw cause;
        const error = this.#explain(what, cause);
        void this.end(error);
        throw error;
      }
    });
  }

  /** Resolves once the cleaning up is over. Only the first call's cause counts. */
  end(cause?: Acr3901Error): Promise<void> {
    if (this.#error) return this.#cleaning;
    this.#error =
      cause?.code === 'DISCONNECTED'
        ? cause
        : new Acr3901Error('DISCONNECTED', 'The link to the reader is closed.', { cause });
    this.#rejectRunning(this.#error);
    this.#cleaning = this.#cleanUp();
    this.#resolveClosed(cause);
    return this.#cleaning;
  }
}

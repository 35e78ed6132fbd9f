import { Acr3901Error } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';

/** The life of one link: it runs calls in order, and fails all of them at once when it ends. */
export class Lifetime {
  readonly closed: Promise<Error | undefined>;
  readonly #explain: (what: string, cause: unknown) => Acr3901Error;
  readonly #cleanUp: () => Promise<void>;
  #failRunning: (error: Acr3901Error) => void = () => {};
  #announce: (cause: Error | undefined) => void = () => {};
  #queue: Promise<unknown> = Promise.resolve();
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
      this.#announce = resolve;
    });
  }

  get ended(): boolean {
    return this.#error !== undefined;
  }

  /** Throws `DISCONNECTED` if the link has ended. */
  check(): void {
    if (this.#error) throw this.#error;
  }

  /** A call that fails or overruns ends the link, since what reached the reader is unknown. */
  run<T>(what: string, timeout: number, start: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      this.check();
      const racing = new Promise<T>((resolve, reject) => {
        this.#failRunning = reject;
        start().then(resolve, reject);
      });
      try {
        return await wait(racing, what, { timeout });
      } catch (cause) {
        const error = this.#explain(what, cause);
        void this.end(error);
        throw error;
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Resolves once the cleaning up is over. Only the first call's cause counts. */
  end(cause?: Acr3901Error): Promise<void> {
    if (this.#error) return this.#cleaning;
    this.#error =
      cause?.code === 'DISCONNECTED'
        ? cause
        : new Acr3901Error('DISCONNECTED', 'The link to the reader is closed.', { cause });
    this.#failRunning(this.#error);
    this.#cleaning = this.#cleanUp();
    this.#announce(cause);
    return this.#cleaning;
  }
}

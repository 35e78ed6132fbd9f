import { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { sleep } from '@acr3901-internal/async/timers';

/** What both kinds of link share: listeners, ordered delivery, and an end. */
export class Wire<Channel extends string> {
  readonly closed: Promise<Error | undefined>;
  ended = false;
  readonly #interval: number;
  readonly #listeners: [Channel, (value: Uint8Array) => void][] = [];
  readonly #end = new AbortController();
  readonly #transfers = new Mutex();
  #resolveClosed!: (cause?: Error) => void;

  /** Each transfer takes `interval` milliseconds. */
  constructor(interval: number) {
    this.#interval = interval;
    this.closed = new Promise((resolve) => {
      this.#resolveClosed = resolve;
    });
  }

  /** A transfer from the host. It fails if the link ends first. */
  async transfer<Result>(arrive: () => Result): Promise<Result> {
    await this.#nextSlot();
    if (this.ended)
      throw new Acr3901Error('DISCONNECTED', 'The link to the simulated reader has ended.');
    return arrive();
  }

  subscribe(channel: Channel, listener: (value: Uint8Array) => void): Promise<void> {
    return this.transfer(() => {
      this.#listeners.push([channel, listener]);
    });
  }

  /** A transfer to the host. Those without a listener are lost. */
  emit(channel: Channel, value: ArrayLike<number>): void {
    this.#nextSlot().then(() => {
      for (const [wanted, listener] of this.#listeners) {
        if (wanted === channel && !this.ended) listener(Uint8Array.from(value));
      }
    });
  }

  /** Waits, but no longer than the link lasts. */
  pause(ms: number): Promise<void> {
    return sleep(ms, this.#end.signal);
  }

  end(cause?: Error): void {
    this.ended = true;
    this.#end.abort();
    this.#resolveClosed(cause);
  }

  #nextSlot(): Promise<void> {
    return this.#transfers.run(() => (this.#interval ? this.pause(this.#interval) : undefined));
  }
}

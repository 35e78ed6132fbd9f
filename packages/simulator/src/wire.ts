import { Acr3901Error } from '@acr3901/types';

/** What both kinds of link share: listeners, ordered delivery, and an end. */
export class Wire<Channel extends string> {
  readonly closed: Promise<Error | undefined>;
  ended = false;
  readonly #interval: number;
  readonly #listeners: [Channel, (value: Uint8Array) => void][] = [];
  readonly #pauses = new Set<() => void>();
  #tail: Promise<void> = Promise.resolve();
  #announce!: (cause?: Error) => void;

  /** Each transfer takes `interval` milliseconds. */
  constructor(interval: number) {
    this.#interval = interval;
    this.closed = new Promise((resolve) => {
      this.#announce = resolve;
    });
  }

  /** A transfer from the host. It fails if the link ends first. */
  async carry<Result>(arrive: () => Result): Promise<Result> {
    await this.#turn();
    if (this.ended)
      throw new Acr3901Error('DISCONNECTED', 'The link to the simulated reader has ended.');
    return arrive();
  }

  subscribe(channel: Channel, listener: (value: Uint8Array) => void): Promise<void> {
    return this.carry(() => {
      this.#listeners.push([channel, listener]);
    });
  }

  /** A transfer to the host. Those without a listener are lost. */
  emit(channel: Channel, value: ArrayLike<number>): void {
    this.#turn().then(() => {
      for (const [wanted, listener] of this.#listeners) {
        if (wanted === channel && !this.ended) listener(Uint8Array.from(value));
      }
    });
  }

  /** Waits, but no longer than the link lasts. */
  pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#pauses.delete(finish);
        resolve();
      };
      const timer = setTimeout(finish, ms);
      this.#pauses.add(finish);
      if (this.ended) finish();
    });
  }

  end(cause?: Error): void {
    this.ended = true;
    for (const finish of this.#pauses) finish();
    this.#announce(cause);
  }

  #turn(): Promise<void> {
    this.#tail = this.#tail.then(() => (this.#interval ? this.pause(this.#interval) : undefined));
    return this.#tail;
  }
}

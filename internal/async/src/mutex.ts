/** A first-come lock. It is not re-entrant: a holder that acquires it again waits for itself. */
export class Mutex {
  #tail: Promise<void> = Promise.resolve();

  /** Resolves once all who have asked so far have released it. */
  get idle(): Promise<void> {
    return this.#tail;
  }

  /** Waits for the lock, and returns the function that releases it. */
  acquire(): Promise<() => void> {
    const previous = this.#tail;
    let release: () => void;
    this.#tail = new Promise((resolve) => {
      release = resolve;
    });
    return previous.then(() => release);
  }

  /** Holds the lock while `work` runs. */
  async run<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const release = await this.acquire();
    try {
      return await work();
    } finally {
      release();
    }
  }
}

interface Entry {
  time: number;
  action: () => void;
  /** Set through `setTimeout`, and so by the stack or the simulator. */
  timer: boolean;
}

/** Virtual time. While installed, it stands in for `setTimeout` and `performance.now`. */
export class Clock {
  now = 0;
  /** The next to run is last. */
  readonly #entries: Entry[] = [];

  /** How many calls of `setTimeout` have neither fired nor been cleared. */
  get timers(): number {
    return this.#entries.filter(({ timer }) => timer).length;
  }

  /** How many of the simulation's own events are still to come. */
  get events(): number {
    return this.#entries.length - this.timers;
  }

  after(ms: number, action: () => void, timer = false): Entry {
    const entry = { time: this.now + ms, action, timer };
    const later = this.#entries.findLastIndex(({ time }) => time > entry.time);
    this.#entries.splice(later + 1, 0, entry);
    return entry;
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => this.after(ms, resolve));
  }

  /**
   * Runs the next entry; false if there is none. With `burst`, the events of one instant run with
   * no promise job between them, as when one read of a socket brings several packets.
   */
  step(burst: boolean): boolean {
    const entry = this.#entries.pop();
    if (!entry) return false;
    this.now = entry.time;
    entry.action();
    const next = this.#entries.at(-1);
    if (burst && !entry.timer && next?.time === this.now && !next.timer) this.step(burst);
    return true;
  }

  /** Returns a function that brings real time back. */
  install(): () => void {
    const real = { setTimeout, clearTimeout };
    Object.assign(globalThis, {
      setTimeout: (action: () => void, ms: number) => this.after(ms, action, true),
      clearTimeout: (entry: Entry) => {
        const index = this.#entries.indexOf(entry);
        if (index >= 0) this.#entries.splice(index, 1);
      },
    });
    performance.now = () => this.now;
    return () => {
      Object.assign(globalThis, real);
      Reflect.deleteProperty(performance, 'now');
    };
  }
}

import type { SlotCall } from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';

/** Which option a wait ran into, and its length. */
export interface Expiry {
  option: 'timeout' | 'commandLimit';
  ms: number;
}

/** A burst of packets needs only one restart. */
const BURST_TIME = 1;

/** Times the replies to one driver call. It runs from when it is made until it is stopped. */
export class ReplyTimer implements SlotCall {
  readonly #timeout: number;
  readonly #commandLimit: number;
  #deadline: number;
  #onExpiry?: (expiry: Expiry) => void;
  #timer?: Timer;
  #burstEnd = 0;

  constructor(timeout: number, commandLimit: number, onExpiry: (expiry: Expiry) => void) {
    const now = performance.now();
    this.#timeout = timeout;
    this.#commandLimit = commandLimit;
    this.#deadline = now + commandLimit;
    this.#onExpiry = onExpiry;
    this.#restart(now);
  }

  /** Bound, since a `Slot` may take it off its object. */
  readonly restartTimer = (multiplier?: number): void => {
    if (multiplier === undefined) this.#restart(performance.now());
    else this.#extend(this.#timeout * (multiplier || 1));
  };

  /** Leaves only the limit for the whole command. */
  waitToCommandLimit(): void {
    this.#extend(Number.POSITIVE_INFINITY);
  }

  /** Stops the timer until `work` settles, since time in the caller's own functions does not count. */
  async pauseFor<Result>(work: Promise<Result>): Promise<Result> {
    clearTimeout(this.#timer);
    const pausedAt = performance.now();
    try {
      return await work;
    } finally {
      const now = performance.now();
      this.#deadline += now - pausedAt;
      this.#burstEnd = 0;
      this.#restart(now);
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#onExpiry = undefined;
  }

  #restart(now: number): void {
    if (now < this.#burstEnd) return;
    this.#burstEnd = now + BURST_TIME;
    this.#arm(this.#timeout, { option: 'timeout', ms: this.#timeout });
  }

  #extend(ms: number): void {
    const left = this.#deadline - performance.now();
    this.#burstEnd = 0;
    if (ms <= left) this.#arm(ms, { option: 'timeout', ms });
    else this.#arm(left, { option: 'commandLimit', ms: this.#commandLimit });
  }

  #arm(wait: number, expiry: Expiry): void {
    const onExpiry = this.#onExpiry;
    if (!onExpiry) return;
    clearTimeout(this.#timer);
    if (wait > 0) this.#timer = startTimer(wait, () => onExpiry(expiry));
    else onExpiry(expiry);
  }
}

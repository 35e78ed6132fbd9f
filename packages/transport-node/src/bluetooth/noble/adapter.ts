import type { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import type { Noble } from './api.js';
import { isAskingPermission, startError, stateError } from './errors.js';
import { type Instance, startNoble } from './load.js';

const START_TIME = 5000;
/** noble looks only once a second whether the adapter has been switched on. */
const POWER_TIME = 1500;
/** For a person to answer macOS's permission prompt. */
const PROMPT_TIME = 60_000;

/** How long to wait for an adapter to leave this state. Some of the caller's time is kept back. */
function timeToWait(state: string, left: Deadline): number {
  if (isAskingPermission(state)) return Math.min(PROMPT_TIME, left(0.8).timeout);
  return Math.min(state === 'poweredOff' ? POWER_TIME : START_TIME, left(0.5).timeout);
}

/** One noble instance: starts it, and lets one caller at a time scan and connect. */
export class Adapter {
  readonly noble: Noble;
  readonly #instance: Instance;
  /** Each is told when the adapter stops working. */
  readonly #holders = new Set<{ onLoss?: (error: Acr3901Error) => void }>();
  readonly #mutex = new Mutex();
  #cleanup: Promise<unknown> = Promise.resolve();
  /** noble tries to start only once, and reports a failure only once. */
  #failure: Acr3901Error | undefined;

  constructor(instance: Instance) {
    this.#instance = instance;
    this.noble = instance.noble;
    try {
      startNoble(this.noble);
    } catch (cause) {
      this.#failure = startError(cause);
      return;
    }
    this.noble.on('stateChange', (state: string) => {
      if (state === 'poweredOn') return;
      for (const { onLoss } of this.#holders) onLoss?.(stateError(state));
    });
  }

  /** Keeps noble running until the returned function is called. */
  hold(onLoss?: (error: Acr3901Error) => void): () => void {
    const holder = { onLoss };
    this.#instance.setActive?.(true);
    this.#holders.add(holder);
    return () => {
      this.#holders.delete(holder);
      if (this.#holders.size === 0) this.#instance.setActive?.(false);
    };
  }

  /**
   * Runs `work` once the adapter is on and earlier callers are done. Stopping a scan or cancelling
   * a connection acts on the whole adapter, so overlapping callers would undo each other.
   */
  use<T>(left: Deadline, work: () => Promise<T>): Promise<T> {
    if (this.#failure) return Promise.reject(this.#failure);
    const release = this.hold();
    const lock = this.#mutex.acquire();
    const result = wait(lock, 'Waiting for another Bluetooth scan to end', left())
      .then(() => this.#poweredOn(left))
      .then(work);
    void Promise.allSettled([lock, result]).then(async () => {
      await this.#cleanup;
      release();
      (await lock)();
    });
    return result;
  }

  /** Makes the next caller, but not this one, wait for a bounded piece of cleaning up. */
  addCleanup(work: Promise<unknown>): void {
    this.#cleanup = Promise.allSettled([this.#cleanup, work]).then(() => {});
  }

  /** Resolves once the cleaning up that was begun so far is over. */
  get cleanedUp(): Promise<unknown> {
    return this.#cleanup;
  }

  async #poweredOn(left: Deadline): Promise<void> {
    const { noble } = this;
    if (this.#failure) throw this.#failure;
    let settle = (): void => {};
    const settled = new Promise<void>((resolve) => {
      settle = resolve;
    });
    let timer: NodeJS.Timeout | undefined;
    const onState = (): void => {
      clearTimeout(timer);
      if (['poweredOn', 'unauthorized', 'unsupported'].includes(noble.state)) settle();
      else timer = setTimeout(settle, timeToWait(noble.state, left));
    };
    const onWarning = (message: string): void => {
      if (!/^Initialization .* failed/.test(message)) return;
      this.#failure = startError(message);
      settle();
    };
    noble.on('stateChange', onState).on('warning', onWarning);
    onState();
    try {
      await wait(settled, 'Starting Bluetooth', { signal: left().signal });
    } finally {
      clearTimeout(timer);
      noble.off('stateChange', onState).off('warning', onWarning);
    }
    if (noble.state !== 'poweredOn') throw this.#failure ?? stateError(noble.state);
  }
}

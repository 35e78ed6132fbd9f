import { Acr3901Error } from '@acr3901/types';
import type { Budget } from '@acr3901-internal/link/budget';
import { checkSignal, wait } from '@acr3901-internal/link/wait';
import { startError, stateError } from './errors.js';
import { loadNoble, type Stack, startNoble } from './load.js';
import type { Noble } from './noble.js';

const START_TIME = 5000;
/** noble looks only once a second whether the adapter has been switched on. */
const POWER_TIME = 1500;

/** One noble instance: starts it, and lets one caller at a time scan and connect. */
export class Adapter {
  readonly noble: Noble;
  readonly #stack: Stack;
  /** Each is told when the adapter stops working. */
  readonly #holders = new Set<{ onLoss?: (error: Acr3901Error) => void }>();
  #turn: Promise<unknown> = Promise.resolve();
  #tidying: Promise<unknown> = Promise.resolve();
  /** noble tries to start only once, and reports a failure only once. */
  #failure: Acr3901Error | undefined;

  constructor(stack: Stack) {
    this.#stack = stack;
    this.noble = stack.noble;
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
    this.#stack.setActive?.(true);
    this.#holders.add(holder);
    return () => {
      this.#holders.delete(holder);
      if (this.#holders.size === 0) this.#stack.setActive?.(false);
    };
  }

  /**
   * Runs `work` once the adapter is on and earlier callers are done. Stopping a scan or cancelling
   * a connection acts on the whole adapter, so overlapping callers would undo each other.
   */
  use<T>(left: Budget, work: () => Promise<T>): Promise<T> {
    if (this.#failure) return Promise.reject(this.#failure);
    const release = this.hold();
    const result = wait(this.#turn, 'Waiting for another Bluetooth scan to end', left())
      .then(() => this.#poweredOn(left(0.5)))
      .then(work);
    this.#turn = Promise.allSettled([this.#turn, result])
      .then(() => this.#tidying)
      .then(release);
    return result;
  }

  /** Makes the next caller, but not this one, wait for a bounded piece of cleaning up. */
  tidy(work: Promise<unknown>): void {
    this.#tidying = Promise.allSettled([this.#tidying, work]).then(() => {});
  }

  /** Resolves once the cleaning up that was begun so far is over. */
  get tidied(): Promise<unknown> {
    return this.#tidying;
  }

  async #poweredOn({ timeout, signal }: ReturnType<Budget>): Promise<void> {
    const { noble } = this;
    if (this.#failure) throw this.#failure;
    let settle = (): void => {};
    const settled = new Promise<void>((resolve) => {
      settle = resolve;
    });
    const onState = (): void => {
      if (['poweredOn', 'unauthorized', 'unsupported'].includes(noble.state)) settle();
    };
    const onWarning = (message: string): void => {
      if (!/^Initialization .* failed/.test(message)) return;
      this.#failure = startError(message);
      settle();
    };
    noble.on('stateChange', onState).on('warning', onWarning);
    onState();
    const limit = Math.min(timeout, noble.state === 'poweredOff' ? POWER_TIME : START_TIME);
    const timer = setTimeout(settle, limit);
    try {
      await wait(settled, 'Starting Bluetooth', { signal });
    } finally {
      clearTimeout(timer);
      noble.off('stateChange', onState).off('warning', onWarning);
    }
    if (noble.state !== 'poweredOn') throw this.#failure ?? stateError(noble.state);
  }
}

const adapters = new WeakMap<object, Adapter>();
let own: Adapter | Acr3901Error | undefined;

/** The adapter behind the caller's noble, or behind our own, which is loaded on first use. */
export function adapterFor(noble: object | undefined, signal: AbortSignal | undefined): Adapter {
  checkSignal('Starting Bluetooth', signal);
  if (noble === undefined) {
    try {
      own ??= new Adapter(loadNoble());
    } catch (cause) {
      own = startError(cause);
    }
    if (own instanceof Acr3901Error) throw own;
    return own;
  }
  if (typeof (noble as Partial<Noble> | null)?.startScanningAsync !== 'function') {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      "The noble option must be a noble instance, such as the package's default export.",
    );
  }
  const adapter = adapters.get(noble) ?? new Adapter({ noble: noble as Noble });
  adapters.set(noble, adapter);
  return adapter;
}

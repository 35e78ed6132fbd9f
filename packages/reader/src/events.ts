import type { Battery } from '@acr3901/ccid';
import type { Acr3901Error } from '@acr3901/types';
import { notify } from './errors.js';

/** A `Reader`'s events, and what each listener is given. */
export interface ReaderEvents {
  cardInserted: undefined;
  cardRemoved: undefined;
  /** The reader has gone to sleep. The `Card` is gone; the next call wakes the reader. */
  sleep: undefined;
  battery: Battery;
  /** The link ended, other than by `close`. */
  disconnected: Acr3901Error;
  reconnected: undefined;
}

export class Events {
  readonly #listeners = new Map<keyof ReaderEvents, Set<(value: never) => void>>();

  on<Name extends keyof ReaderEvents>(
    name: Name,
    listener: (value: ReaderEvents[Name]) => void,
  ): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => {
      listeners.delete(listener);
    };
  }

  has(name: keyof ReaderEvents): boolean {
    return Boolean(this.#listeners.get(name)?.size);
  }

  emit<Name extends keyof ReaderEvents>(name: Name, value?: ReaderEvents[Name]): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) notify(listener, value as never);
  }
}

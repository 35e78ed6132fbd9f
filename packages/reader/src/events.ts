import { Acr3901Error } from '@acr3901/types';
import type { ReaderEvents } from './api/reader.js';
import { notify } from './errors.js';

const NAMES = [
  'cardInserted',
  'cardRemoved',
  'slotChanged',
  'sleep',
  'wake',
  'battery',
  'disconnected',
  'reconnected',
  'closed',
] satisfies (keyof ReaderEvents)[];

export class Events {
  readonly #listeners = new Map<keyof ReaderEvents, Set<(value: never) => void>>();

  on<Name extends keyof ReaderEvents>(
    name: Name,
    listener: (value: ReaderEvents[Name]) => void,
  ): () => void {
    if (!NAMES.includes(name)) {
      throw new Acr3901Error('INVALID_ARGUMENT', `A reader has no event "${String(name)}".`, {
        remedy: `Its events are ${NAMES.join(', ')}.`,
      });
    }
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

import { useLayoutEffect, useReducer } from 'preact/hooks';

/** State that views follow. None of it is written to the browser's storage. */
export class Store {
  readonly #listeners = new Set<() => void>();

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  protected changed(): void {
    for (const listener of this.#listeners) listener();
  }
}

/** Draws the component again whenever the store changes. */
export function useStore<T extends Store>(store: T): T {
  const [, redraw] = useReducer<number, void>((version) => version + 1, 0);
  useLayoutEffect(() => store.subscribe(redraw), [store]);
  return store;
}

import { Acr3901Error } from '@acr3901/types';
import type { WatchResult, WatchState } from '../api/watch.js';
import { notify } from '../errors.js';

/** How many results a loop may fall behind. */
const MAX_BACKLOG = 1000;
const FIELDS = ['link', 'card', 'data', 'error', 'progress'] as const;

const tooSlow = (): Acr3901Error =>
  new Acr3901Error('TIMEOUT', `The loop has fallen more than ${MAX_BACKLOG} cards behind.`, {
    remedy: 'Hand slow work to a queue of your own.',
  });

/** The results that one loop has yet to take. */
class Backlog<Result> {
  readonly #results: Result[] = [];
  readonly #waiting: (() => void)[] = [];
  #end?: { error?: Error };

  push(result: Result): void {
    if (this.#end) return;
    if (this.#results.length < MAX_BACKLOG) this.#results.push(result);
    else this.end(tooSlow());
    this.#waiting.shift()?.();
  }

  end(error?: Error): void {
    this.#end ??= { error };
    for (const wake of this.#waiting.splice(0)) wake();
  }

  async next(): Promise<IteratorResult<Result, undefined>> {
    while (this.#results.length === 0 && !this.#end) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
    const value = this.#results.shift();
    if (value) return { value, done: false };
    if (this.#end?.error) throw this.#end.error;
    return { value: undefined, done: true };
  }
}

/** What a watch shows: its state to subscribers, and its results to each loop that iterates it. */
export class WatchStore<Data> {
  readonly #listeners = new Set<(state: WatchState<Data>) => void>();
  readonly #backlogs = new Set<Backlog<WatchResult<Data>>>();
  #state: WatchState<Data> = Object.freeze({ link: 'connecting', card: 'unknown' });

  get state(): WatchState<Data> {
    return this.#state;
  }

  subscribe(listener: (state: WatchState<Data>) => void): () => void {
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
    };
  }

  /** Replaces the whole state, so that no field of the last card can linger. */
  set(next: WatchState<Data>): void {
    const before = this.#state;
    if (before.link === 'stopped' || FIELDS.every((name) => before[name] === next[name])) return;
    this.#state = Object.freeze(next);
    for (const listener of [...this.#listeners]) notify(listener, this.#state);
  }

  give(result: WatchResult<Data>): void {
    for (const backlog of this.#backlogs) backlog.push(result);
  }

  stop(error?: Error): void {
    for (const backlog of this.#backlogs) backlog.end(error);
    this.#backlogs.clear();
    this.set({ link: 'stopped', card: 'unknown', error });
  }

  /** Starts with the result of the card that is in, if there is one. */
  iterate(): Pick<Backlog<WatchResult<Data>>, 'next'> {
    const backlog = new Backlog<WatchResult<Data>>();
    const { link, card, data, error } = this.#state;
    if (card === 'read') backlog.push({ data: data as Data });
    if (card === 'failed' && error) backlog.push({ error });
    if (link === 'stopped') backlog.end(error);
    else this.#backlogs.add(backlog);
    return backlog;
  }
}

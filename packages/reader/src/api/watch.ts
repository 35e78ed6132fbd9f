import type { Card } from './card.js';
import type { Reader } from './reader.js';

/** Gives a `Reader` on any route. The signal fires when the watch is closed. */
export type OpenForWatch = (options: { signal: AbortSignal }) => Reader | Promise<Reader>;

/** How far a reading has come, in units of the reading's own choice. */
export interface WatchProgress {
  done: number;
  total?: number;
}

/** What `read` is given beside the card. `readCard` takes it as it is. */
export interface ReadOptions {
  /** Fires when the reading is of no more use: the card is out, or the link or the watch has ended. */
  signal: AbortSignal;
  /** Sets the watch's `state.progress`. */
  onProgress(progress: WatchProgress): void;
}

export interface WatchOptions<Data> {
  /**
   * Gives the result for one card, and must be safe to repeat. A memory card that is mute at
   * power-on comes with an empty ATR.
   */
  read(card: Card, options: ReadOptions): Data | Promise<Data>;
  /** Closes the watch. */
  signal?: AbortSignal;
}

/** What came of one insertion. */
export type WatchResult<Data> =
  { data: Data; error?: undefined } | { data?: undefined; error: Error };

export interface WatchState<Data> {
  readonly link: 'connecting' | 'connected' | 'asleep' | 'stopped';
  readonly card: 'unknown' | 'absent' | 'reading' | 'read' | 'failed';
  /** There only while its card is known to be in. */
  readonly data?: Data;
  /** Why the last card was not read, why there is no link, or why the watch has stopped. */
  readonly error?: Error;
  readonly progress?: WatchProgress;
}

/**
 * Iterating gives one result for each insertion, from the card that is in now. It throws what only
 * a person can mend, such as `AUTH_FAILED`. Leaving the loop closes the watch.
 */
export interface CardWatch<Data> extends AsyncIterable<WatchResult<Data>> {
  /** A frozen snapshot, which is the same object until something changes. */
  readonly state: WatchState<Data>;
  /** Calls `listener` after each change of `state`. Returns a function that stops that. */
  readonly subscribe: (listener: (state: WatchState<Data>) => void) => () => void;
  /** Powers the card off, closes the reader and ends the iteration. */
  readonly close: () => Promise<void>;
  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void>;
}

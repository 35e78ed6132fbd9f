import { Acr3901Error, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { dequal } from 'dequal';
import type { Card } from '../api/card.js';
import type { Reader } from '../api/reader.js';
import type { WatchOptions, WatchProgress, WatchResult, WatchState } from '../api/watch.js';
import { asError, cardRemoved, ignore } from '../errors.js';
import type { WatchStore } from './store.js';

/** How often a reading is cut off before that is the card's result. */
const MAX_READINGS = 5;

const pulledOut = (): Acr3901Error =>
  new Acr3901Error('CARD_REMOVED', 'The card was taken out before it was read.', {
    reason: 'removed',
    remedy: 'Insert it again, and leave it in.',
  });

/** Whether a failure may be that of the contacts or the link, and not of the card. */
const mayPass = (error: unknown): boolean =>
  hasCode(error, 'CARD_REMOVED', 'TIMEOUT', 'READER_ERROR', 'DISCONNECTED') ||
  (error as Acr3901Error)?.reason === 'transaction-abandoned';

const isSame = <Data>(a: WatchResult<Data>, b: WatchResult<Data>): boolean =>
  a.error || b.error ? a.error?.message === b.error?.message : dequal(a.data, b.data);

/** Reads each card that comes. It outlasts the links, since a card may stay in through them. */
export class CardLoop<Data> {
  readonly #store: WatchStore<Data>;
  readonly #read: WatchOptions<Data>['read'];
  /** What was given for the card that has not been seen to leave. */
  #given?: WatchResult<Data>;
  /** The power cycle that has been read, which needs no second reading while it lasts. */
  #card?: Card;
  #readings = 0;
  /** A reading has begun, and has no result yet. That outlasts sleep and lost links. */
  #isResultDue = false;
  /** Set during a look at the slot, and aborted by whatever outdates that. */
  #look?: AbortController;
  #needsLook = true;
  #wake: () => void = ignore;

  constructor(store: WatchStore<Data>, read: WatchOptions<Data>['read']) {
    this.#store = store;
    this.#read = read;
  }

  /** Serves one link, and sends nothing between events. It ends with the link, or with `signal`. */
  async serve(reader: Reader, signal: AbortSignal): Promise<void> {
    let isLost = false;
    // Closing ends whatever call the loop is waiting for.
    const interrupt = (): void => {
      this.#interrupt(true);
      reader.close();
    };
    const stops = [
      reader.on('cardInserted', () => this.#lookAgain()),
      reader.on('cardRemoved', () => this.#onRemoved()),
      reader.on('slotChanged', () => this.#onMaybeSwapped()),
      reader.on('wake', () => this.#onWake()),
      reader.on('sleep', () => this.#onSleep()),
      // The next look then fails, which ends the watch.
      reader.on('closed', () => this.#interrupt(true)),
      reader.on('disconnected', (error) => {
        isLost = true;
        this.#cutOff(error);
        this.#store.set({ link: 'connecting', card: 'unknown', error });
      }),
      () => signal.removeEventListener('abort', interrupt),
    ];
    signal.addEventListener('abort', interrupt);
    this.#needsLook = false;
    this.#show({ card: 'unknown' });
    try {
      // If the link has dropped since `open`, the failure to make it again is no card's result.
      if ((await reader.presence({ signal })) === 'absent') this.#onEmpty();
      else this.#needsLook = true;
      while (!isLost && !signal.aborted) {
        if (this.#needsLook) await this.#lookAtSlot(reader);
        else await this.#nextEvent();
      }
    } finally {
      this.#card = undefined;
      for (const stop of stops) stop();
    }
  }

  async #lookAtSlot(reader: Reader): Promise<void> {
    this.#look = new AbortController();
    this.#needsLook = false;
    const { signal } = this.#look;
    try {
      const card = await reader.connect({ memoryCard: true });
      // The card that was found may be the one that went in after the interruption, or before it.
      this.#needsLook = signal.aborted;
      if (signal.aborted) return;
      // The reader cannot tell whether a card without an ATR has been swapped.
      const isRead = card === this.#card && card.atr.length > 0;
      if (isRead && this.#given) return this.#finish(this.#given);
      const data = await this.#readCard(card, signal);
      if (signal.aborted) return;
      this.#card = card;
      this.#finish({ data });
    } catch (error) {
      if (signal.aborted) return;
      if (hasCode(error, 'DISCONNECTED') && error.reason === 'closed') throw error;
      if (hasCode(error, 'NO_CARD')) return this.#onEmpty();
      if (mayPass(error) && ++this.#readings < MAX_READINGS) this.#needsLook = true;
      else this.#finish({ error: asError(error) });
    } finally {
      this.#look = undefined;
    }
  }

  /** A `read` that overlooks its signal holds nobody up. */
  #readCard(card: Card, signal: AbortSignal): Promise<Data> {
    const onProgress = (progress: WatchProgress): void => {
      const isCurrent = !signal.aborted && this.#store.state.card === 'reading';
      if (isCurrent) this.#show({ card: 'reading', progress });
    };
    this.#isResultDue = true;
    this.#show({ card: 'reading' });
    const read = async (): Promise<Data> => this.#read(card, { signal, onProgress });
    return wait(read(), 'The reading', { signal });
  }

  #finish(result: WatchResult<Data>): void {
    const given = this.#given && isSame(this.#given, result) ? this.#given : result;
    if (given !== this.#given) this.#store.give(given);
    this.#given = given;
    this.#readings = 0;
    this.#isResultDue = false;
    // If the slot has changed meanwhile, this may not be the card that is in.
    if (this.#needsLook) this.#show({ card: 'unknown' });
    else this.#show({ card: given.error ? 'failed' : 'read', ...given });
  }

  #onRemoved(): void {
    this.#interrupt(false);
    this.#onEmpty();
  }

  #onEmpty(): void {
    const { state } = this.#store;
    const error = this.#isResultDue ? pulledOut() : undefined;
    if (error && !this.#given) this.#store.give({ error });
    this.#given = this.#card = undefined;
    this.#readings = 0;
    this.#isResultDue = false;
    this.#show({
      card: 'absent',
      error: error ?? (state.card === 'absent' ? state.error : undefined),
    });
  }

  /** A reading that is under way goes on, since its next command fails if the card is another. */
  #onMaybeSwapped(): void {
    const { card } = this.#store.state;
    this.#lookAgain();
    if (card !== 'reading' && card !== 'absent') this.#show({ card: 'unknown' });
  }

  #onWake(): void {
    const { state } = this.#store;
    if (state.card === 'absent') this.#show(state);
    else this.#onMaybeSwapped();
  }

  /** Reading the card again would wake the reader, so only a reading that was cut off is repeated. */
  #onSleep(): void {
    const { card, error } = this.#store.state;
    if (this.#look) this.#cutOff(cardRemoved('sleep'));
    const slot = card === 'absent' ? { card, error } : { card: 'unknown' as const };
    this.#store.set({ link: 'asleep', ...slot });
  }

  /** A card whose reading is always cut off must not keep its holder waiting for ever. */
  #cutOff(error: Error): void {
    const wasReading = this.#store.state.card === 'reading';
    const isLast = wasReading && ++this.#readings >= MAX_READINGS;
    this.#interrupt(!isLast);
    if (isLast) this.#finish({ error });
  }

  #interrupt(needsLook: boolean): void {
    this.#look?.abort();
    this.#needsLook = needsLook;
    this.#wake();
  }

  #nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  #lookAgain(): void {
    this.#needsLook = true;
    this.#wake();
  }

  #show(slot: Omit<WatchState<Data>, 'link'>): void {
    this.#store.set({ ...slot, link: 'connected' });
  }
}

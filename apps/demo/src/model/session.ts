import {
  type Battery,
  type Card,
  type CardWatch,
  type DeviceInfo,
  type Reader,
  type SleepTime,
  type TxPower,
  type WatchOptions,
  type WatchState,
  watchCards,
} from '@acr3901/reader';
import { Acr3901Error, hasCode, type Presence } from '@acr3901/types';
import { batch, computed, signal } from '@preact/signals';
import { describeError } from '../format.js';
import type { Reading } from './reading.js';
import type { Source } from './source.js';
import type { TraceLog } from './trace-log.js';

type State = WatchState<Reading>;

const holdsCard = ({ card }: State): boolean => card !== 'absent' && card !== 'unknown';

/** What is known of a reader and its card. `watchCards` keeps it open, and reads each card. */
export class Session {
  readonly state = signal<State>({ link: 'connecting', card: 'unknown' });
  readonly link = computed(() => this.state.value.link);
  readonly isLinked = computed(() => ['connected', 'asleep'].includes(this.link.value));
  /** The card, while it has power. */
  readonly card = signal<Card>();
  readonly presence = computed((): Presence | 'unknown' => {
    const { card } = this.state.value;
    if (card === 'absent' || card === 'unknown') return card;
    return this.card.value ? 'powered' : 'present';
  });
  /** Goes up when the card leaves, and whenever it could be changed unseen. */
  readonly insertion = signal(0);
  readonly name = signal<string>();
  readonly info = signal<DeviceInfo>();
  readonly battery = signal<Battery>();
  readonly txPower = signal<TxPower>();
  /** Why the last button or setting did not work. */
  readonly error = signal<string>();
  readonly #source: Source;
  readonly #trace: TraceLog;
  readonly #read: WatchOptions<Reading>['read'];
  #reader!: Reader;
  #watch: CardWatch<Reading> | undefined;

  constructor(source: Source, trace: TraceLog, read: WatchOptions<Reading>['read']) {
    this.#source = source;
    this.#trace = trace;
    this.#read = read;
  }

  /** Without `opened`, it opens the reader at once, with the source's options as they stand. */
  start(opened?: Reader): void {
    const closed = this.#watch?.close();
    const waiting = opened ? [opened] : [];
    const open = async ({ signal }: { signal: AbortSignal }): Promise<Reader> => {
      await closed;
      return this.#follow(waiting.pop() ?? (await this.#source.open(this.#trace, signal)));
    };
    const watch = watchCards(open, {
      read: (card, options) => {
        this.card.value = card;
        return this.#read(card, options);
      },
    });
    this.#watch = watch;
    watch.subscribe((state) => this.#onState(state));
    this.#onState(watch.state);
  }

  async close(): Promise<void> {
    await this.#watch?.close();
  }

  /** The card, powered first if need be. This also wakes the reader. */
  async connect(): Promise<Card> {
    if (!this.isLinked.value)
      throw new Acr3901Error('DISCONNECTED', 'The reader is not connected.');
    this.card.value = await this.#reader.connect({ memoryCard: true });
    return this.card.value;
  }

  /** Waits until the link is back and the slot has been looked at, or the watch has given up. */
  untilReady(signal: AbortSignal): Promise<void> {
    const isReady = computed(() => {
      const { link, card } = this.state.value;
      return link === 'connected'
        ? card !== 'unknown' && card !== 'reading'
        : link !== 'connecting';
    });
    return new Promise((resolve) => {
      const done = (): void => {
        stop();
        resolve();
      };
      const stop = isReady.subscribe((ready) => ready && queueMicrotask(done));
      signal.addEventListener('abort', done);
    });
  }

  powerOn(): Promise<void> {
    return this.#act(() => this.connect());
  }

  powerOff(): Promise<void> {
    return this.#act(async () => {
      // A cancelled command may have ended the handle, though the card still has power.
      if (this.card.value) await (await this.connect()).disconnect();
      this.card.value = undefined;
    });
  }

  async reset(): Promise<void> {
    await this.powerOff();
    await this.powerOn();
  }

  setTxPower(power: TxPower): Promise<void> {
    return this.#act(async () => {
      await this.#reader.setTxPower(power);
      this.txPower.value = power;
    });
  }

  setSleepTime(time: SleepTime): Promise<void> {
    return this.#act(async () => {
      await this.#reader.setSleepTime(time);
      this.#source.sleepTime.value = time;
    });
  }

  #onState(state: State): void {
    batch(() => {
      if (holdsCard(this.state.value) && !holdsCard(state)) this.insertion.value++;
      if (state.card === 'absent' || state.link !== 'connected') this.card.value = undefined;
      if (state.link !== this.link.value) this.error.value = undefined;
      this.state.value = state;
    });
  }

  #follow(reader: Reader): Reader {
    this.#reader = reader;
    this.name.value = reader.name;
    reader.on('battery', (battery) => (this.battery.value = battery));
    // Each stays blank on firmware that lacks it.
    Promise.allSettled([
      reader.deviceInfo().then((info) => (this.info.value = info)),
      reader.battery().then((battery) => (this.battery.value = battery)),
      reader.txPower().then((power) => (this.txPower.value = power)),
    ]);
    return reader;
  }

  async #act(work: () => Promise<unknown>): Promise<void> {
    this.error.value = undefined;
    try {
      await work();
    } catch (error) {
      // The page already shows an empty slot or a lost link.
      if (hasCode(error, 'NO_CARD', 'CARD_REMOVED', 'DISCONNECTED')) return;
      this.error.value = describeError(error);
    }
  }
}

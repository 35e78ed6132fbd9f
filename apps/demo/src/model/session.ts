import type { Battery, Card, DeviceInfo, Reader, SleepTime, TxPower } from '@acr3901/reader';
import { hasCode, type Presence } from '@acr3901/types';
import { type Signal, signal } from '@preact/signals';
import { describeError } from '../format.js';

export type LinkState = 'up' | 'asleep' | 'reconnecting' | 'lost';

/** A link that drops again this soon is left down, so that the page cannot loop. */
const RECONNECT_PAUSE = 5000;

/** What is known of an open reader and its card. */
export class Session {
  readonly reader: Reader;
  readonly link = signal<LinkState>('up');
  readonly presence = signal<Presence>();
  readonly card = signal<Card>();
  /** Goes up when the card leaves, and whenever it could be changed unseen. */
  readonly insertion = signal(0);
  readonly info = signal<DeviceInfo>();
  readonly battery = signal<Battery>();
  readonly txPower = signal<TxPower>();
  readonly sleepTime: Signal<SleepTime | undefined>;
  readonly error = signal<string>();
  #lastDrop = Number.NEGATIVE_INFINITY;

  constructor(reader: Reader, sleepTime: Signal<SleepTime | undefined>) {
    this.sleepTime = sleepTime;
    this.reader = reader;
    reader.on('cardInserted', () => this.powerOn());
    reader.on('cardRemoved', () => this.#lose('absent'));
    for (const name of ['cardRemoved', 'sleep', 'disconnected'] as const) {
      reader.on(name, () => this.insertion.value++);
    }
    reader.on('battery', (battery) => {
      this.battery.value = battery;
    });
    reader.on('sleep', () => {
      this.link.value = 'asleep';
      this.#lose(this.presence.value === 'powered' ? 'present' : this.presence.value);
    });
    reader.on('disconnected', (error) => {
      const again = performance.now() - this.#lastDrop < RECONNECT_PAUSE;
      this.#lastDrop = performance.now();
      this.link.value = 'lost';
      this.error.value = describeError(error);
      this.#lose(undefined);
      if (!again) this.powerOn();
    });
    this.#start();
  }

  /** The live card, powered first if need be. This also wakes or reconnects the reader. */
  async connect(): Promise<Card> {
    if (this.link.value === 'lost') this.link.value = 'reconnecting';
    try {
      this.card.value = await this.reader.connect({ memoryCard: true });
      this.presence.value = 'powered';
      this.#answered();
      return this.card.value;
    } catch (error) {
      if (hasCode(error, 'NO_CARD', 'READER_ERROR')) {
        this.presence.value = error.code === 'NO_CARD' ? 'absent' : 'present';
        this.#answered();
      } else if (this.link.value === 'reconnecting') this.link.value = 'lost';
      throw error;
    }
  }

  powerOn(): Promise<void> {
    return this.#act(() => this.connect());
  }

  powerOff(): Promise<void> {
    return this.#act(async () => {
      await this.card.value?.disconnect();
      if (this.card.value) this.#lose('present');
    });
  }

  async reset(): Promise<void> {
    await this.powerOff();
    await this.powerOn();
  }

  setTxPower(power: TxPower): Promise<void> {
    return this.#act(async () => {
      await this.reader.setTxPower(power);
      this.txPower.value = power;
      this.#answered();
    });
  }

  setSleepTime(time: SleepTime): Promise<void> {
    return this.#act(async () => {
      await this.reader.setSleepTime(time);
      this.sleepTime.value = time;
      this.#answered();
    });
  }

  close(): Promise<void> {
    return this.reader.close();
  }

  async #start(): Promise<void> {
    await this.powerOn();
    // Each stays blank on firmware that lacks it.
    const blank = (): undefined => undefined;
    [this.info.value, this.battery.value, this.txPower.value] = await Promise.all([
      this.reader.deviceInfo().catch(blank),
      this.reader.battery().catch(blank),
      this.reader.txPower().catch(blank),
    ]);
  }

  #answered(): void {
    this.link.value = 'up';
    this.error.value = undefined;
  }

  #lose(presence: Presence | undefined): void {
    this.card.value = undefined;
    this.presence.value = presence;
  }

  async #act(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // The panel already shows an empty slot.
      if (!hasCode(error, 'NO_CARD', 'CARD_REMOVED')) this.error.value = describeError(error);
    }
  }
}

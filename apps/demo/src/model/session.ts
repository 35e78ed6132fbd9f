import type { Battery, Card, DeviceInfo, Reader, SleepTime, TxPower } from '@acr3901/reader';
import { hasCode, type Presence } from '@acr3901/types';
import { describeError } from '../format.js';
import { Store } from './store.js';

export type LinkState = 'up' | 'asleep' | 'reconnecting' | 'lost';

/** A link that drops again this soon is left down, so that the page cannot loop. */
const RECONNECT_PAUSE = 5000;

/** What is known of an open reader and its card. */
export class Session extends Store {
  readonly reader: Reader;
  link: LinkState = 'up';
  presence: Presence | undefined;
  card: Card | undefined;
  info: DeviceInfo | undefined;
  battery: Battery | undefined;
  txPower: TxPower | undefined;
  /** Known only once it has been set: the reader cannot be asked. */
  sleepTime: SleepTime | undefined;
  error: string | undefined;
  #lastDrop = Number.NEGATIVE_INFINITY;

  constructor(reader: Reader) {
    super();
    this.reader = reader;
    reader.on('cardInserted', () => this.powerOn());
    reader.on('cardRemoved', () => this.#lose('absent'));
    reader.on('battery', (battery) => {
      this.battery = battery;
      this.changed();
    });
    reader.on('sleep', () => {
      this.link = 'asleep';
      this.#lose(this.presence === 'powered' ? 'present' : this.presence);
    });
    reader.on('disconnected', (error) => {
      const again = performance.now() - this.#lastDrop < RECONNECT_PAUSE;
      this.#lastDrop = performance.now();
      this.link = 'lost';
      this.error = describeError(error);
      this.#lose(undefined);
      if (!again) this.powerOn();
    });
    this.#start();
  }

  /** The live card, powered first if need be. This also wakes or reconnects the reader. */
  async liveCard(): Promise<Card> {
    if (this.link === 'lost') this.link = 'reconnecting';
    this.changed();
    try {
      this.card = await this.reader.connect({ memoryCard: true });
      this.presence = 'powered';
      this.#answered();
      return this.card;
    } catch (error) {
      if (hasCode(error, 'NO_CARD', 'READER_ERROR')) {
        this.presence = error.code === 'NO_CARD' ? 'absent' : 'present';
        this.#answered();
      } else if (this.link === 'reconnecting') this.link = 'lost';
      throw error;
    } finally {
      this.changed();
    }
  }

  powerOn(): Promise<void> {
    return this.#act(() => this.liveCard());
  }

  powerOff(): Promise<void> {
    return this.#act(async () => {
      await this.card?.disconnect();
      if (this.card) this.#lose('present');
    });
  }

  async reset(): Promise<void> {
    await this.powerOff();
    await this.powerOn();
  }

  setTxPower(power: TxPower): Promise<void> {
    return this.#act(async () => {
      await this.reader.setTxPower(power);
      this.txPower = power;
      this.#answered();
    });
  }

  setSleepTime(time: SleepTime): Promise<void> {
    return this.#act(async () => {
      await this.reader.setSleepTime(time);
      this.sleepTime = time;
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
    [this.info, this.battery, this.txPower] = await Promise.all([
      this.reader.deviceInfo().catch(blank),
      this.reader.battery().catch(blank),
      this.reader.txPower().catch(blank),
    ]);
    this.changed();
  }

  #answered(): void {
    this.link = 'up';
    this.error = undefined;
  }

  #lose(presence: Presence | undefined): void {
    this.card = undefined;
    this.presence = presence;
    this.changed();
  }

  async #act(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // The panel already shows an empty slot.
      if (!hasCode(error, 'NO_CARD', 'CARD_REMOVED')) this.error = describeError(error);
    }
    this.changed();
  }
}

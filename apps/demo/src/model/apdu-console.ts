import { fromHex } from '@acr3901/codec';
import { parseResponse, type ResponseApdu, retentionOf } from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';
import { describeError } from '../format.js';
import type { Session } from './session.js';
import { Store } from './store.js';
import type { TraceLog } from './trace-log.js';

export interface Exchange {
  number: number;
  time: Date;
  command: Uint8Array;
  /** The card was powered anew since the exchange before, so its selection and PINs are gone. */
  afterPowerCycle: boolean;
  /** False for what may be a PIN, where one more Enter would cost another attempt. */
  recallable?: boolean;
  response?: ResponseApdu;
  milliseconds?: number;
  error?: string;
}

const MAX_KEPT = 200;

/** The commands sent by hand, newest first. */
export class ApduConsole extends Store {
  exchanges: Exchange[] = [];
  readonly #session: Session;
  readonly #trace: TraceLog;
  #sending: AbortController | undefined;
  #lastCard: Card | undefined;
  #count = 0;

  constructor(session: Session, trace: TraceLog) {
    super();
    this.#session = session;
    this.#trace = trace;
  }

  get busy(): boolean {
    return this.#sending !== undefined;
  }

  async send(hex: string, raw: boolean): Promise<void> {
    if (this.#sending) return;
    const command = fromHex(hex);
    const exchange: Exchange = {
      number: ++this.#count,
      time: new Date(),
      command,
      afterPowerCycle: false,
    };
    this.#sending = new AbortController();
    const { signal } = this.#sending;
    this.exchanges = [exchange, ...this.exchanges].slice(0, MAX_KEPT);
    this.changed();
    const { secrets } = this.#trace;
    try {
      const card = await this.#session.liveCard();
      exchange.afterPowerCycle = this.#lastCard !== undefined && this.#lastCard !== card;
      this.#lastCard = card;
      const start = performance.now();
      exchange.response = raw
        ? parseResponse(await card.exchange(command, { signal }))
        : await card.transmit(command, { signal });
      exchange.milliseconds = performance.now() - start;
    } catch (error) {
      exchange.error = describeError(error);
    }
    const redacted = this.#trace.secrets > secrets;
    exchange.recallable = retentionOf(command, { sw: exchange.response?.sw, redacted }) !== 'never';
    this.#sending = undefined;
    this.changed();
  }

  cancel(): void {
    this.#sending?.abort();
  }

  clear(): void {
    this.exchanges = [];
    this.changed();
  }
}

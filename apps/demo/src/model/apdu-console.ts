import { fromHex } from '@acr3901/codec';
import { PinGuard, parseResponse, type ResponseApdu, retentionOf } from '@acr3901/iso7816';
import type { Card } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { describeError } from '../format.js';
import type { Session } from './session.js';
import { Task } from './task.js';
import type { TraceLog } from './trace-log.js';

export interface Exchange {
  number: number;
  time: Date;
  command: Uint8Array;
  /** The power cycle that it was sent in. */
  card?: Card;
  /** The card was powered anew since the exchange before, so its selection and PINs are gone. */
  afterPowerCycle?: boolean;
  /** False for what may be a PIN, where one more Enter would cost another attempt. */
  recallable?: boolean;
  response?: ResponseApdu;
  milliseconds?: number;
  error?: unknown;
}

const MAX_KEPT = 200;

export function describeFailure(error: unknown): string {
  const mayHaveRun = error instanceof Acr3901Error && error.outcomeUnknown;
  return `${describeError(error)}${mayHaveRun ? ' The card may have run the command.' : ''}`;
}

/** The APDU tab: commands sent by hand. */
export class ApduConsole {
  readonly task = new Task();
  /** Newest first. */
  readonly exchanges = signal<Exchange[]>([]);
  readonly #session: Session;
  readonly #trace: TraceLog;
  readonly #onSend: (command: Uint8Array) => void;
  readonly #guard = new PinGuard();
  #lastCard: Card | undefined;
  #count = 0;

  constructor(session: Session, trace: TraceLog, onSend: (command: Uint8Array) => void) {
    this.#session = session;
    this.#trace = trace;
    this.#onSend = onSend;
  }

  send(hex: string, raw: boolean): Promise<void> {
    return this.task.run(async ({ signal }) => {
      const command = fromHex(hex);
      const card = this.#session.card.value;
      const pending: Exchange = { number: ++this.#count, time: new Date(), command, card };
      this.exchanges.value = [pending, ...this.exchanges.value].slice(0, MAX_KEPT);
      const done = await this.#complete(pending, raw, signal);
      this.exchanges.value = this.exchanges.value.map((old) => (old === pending ? done : old));
      if (done.error) throw done.error;
      return undefined;
    });
  }

  clear(): void {
    this.exchanges.value = [];
  }

  async #complete(pending: Exchange, raw: boolean, signal: AbortSignal): Promise<Exchange> {
    const exchange = { ...pending };
    const { command } = exchange;
    const redactedBefore = this.#trace.redactedCommands;
    try {
      const card = await this.#session.connect();
      exchange.afterPowerCycle = this.#lastCard !== undefined && this.#lastCard !== card;
      exchange.card = this.#lastCard = card;
      if (!raw) await this.#guardLastAttempt(card, command, signal);
      this.#onSend(command);
      const start = performance.now();
      exchange.response = raw
        ? parseResponse(await card.exchange(command, { signal }))
        : await card.transmit(command, { signal });
      exchange.milliseconds = performance.now() - start;
    } catch (error) {
      exchange.error = error;
    }
    const redacted = this.#trace.redactedCommands > redactedBefore;
    exchange.recallable = retentionOf(command, { sw: exchange.response?.sw, redacted }) !== 'never';
    return exchange;
  }

  async #guardLastAttempt(card: Card, command: Uint8Array, signal: AbortSignal): Promise<void> {
    try {
      await this.#guard.before(card, command, { signal });
    } catch (error) {
      const mayBeLast = hasCode(error, 'CONSENT_REQUIRED') && error.option === 'lastAttempt';
      if (!mayBeLast || !confirm(`${error.problem} Send it all the same?`)) throw error;
    }
  }
}

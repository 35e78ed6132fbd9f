import {
  type Battery,
  decodeBattery,
  decodeText,
  type Escape,
  escapes,
  type SleepTime,
  type TxPower,
} from '@acr3901/ccid';
import { checkInteger, toBytes } from '@acr3901/codec';
import {
  Acr3901Error,
  type CallOptions,
  type GattLink,
  type PowerOptions,
  type Presence,
} from '@acr3901/types';
import { type Card, cardOf } from './card.js';
import { CardState } from './card-state.js';
import { Connection, type Connector } from './connection.js';
import {
  REWRITE_KEY,
  type RewriteKeyOptions,
  requireConsent,
  rewriteKey,
  sendEscape,
  sendNamed,
} from './control.js';
import { ASYNC_DISPOSE } from './dispose.js';
import { hasCode, ignore, unsupported } from './errors.js';
import type { ReaderEvents } from './events.js';
import type { MasterKey, ReaderOptions } from './options.js';
import { Job } from './queue.js';
import { after, checkDuration } from './timers.js';

export interface ConnectOptions extends CallOptions, PowerOptions {}

export interface DeviceInfo {
  manufacturer: string;
  model: string;
  serial: string;
  firmware: string;
}

export async function open(connector: Connector, options: ReaderOptions): Promise<Reader> {
  const connection = new Connection(connector, options);
  const cards = new CardState(connection);
  try {
    const { id, name } = await connection.run(options, (call) => call(async (slot) => slot));
    return new Reader(connection, cards, id, name);
  } catch (error) {
    // An abort rejects at once; otherwise the link is gone by the time the caller hears.
    const closing = connection.close();
    if (!hasCode(error, 'ABORTED')) await closing;
    throw error;
  }
}

/** An open reader. Calls may overlap; they run in order. */
export class Reader {
  /** Stable for one reader on one host. */
  readonly id: string;
  readonly name?: string;
  readonly #connection: Connection;
  readonly #cards: CardState;

  constructor(connection: Connection, cards: CardState, id: string, name?: string) {
    this.#connection = connection;
    this.#cards = cards;
    this.id = id;
    this.name = name;
  }

  /** Listens for an event. Returns a function that stops listening. */
  on<Name extends keyof ReaderEvents>(
    name: Name,
    listener: (value: ReaderEvents[Name]) => void,
  ): () => void {
    const stop = this.#connection.events.on(name, listener);
    this.#connection.watchBattery();
    return stop;
  }

  /** Powers the card, or returns the live `Card` untouched if there is one. */
  async connect(options: ConnectOptions = {}): Promise<Card> {
    const { memoryCard, voltage } = options;
    const cards = this.#cards;
    return this.#connection.run(options, async (call, job) =>
      cardOf(
        this.#connection,
        cards,
        cards.live ?? (await cards.powerOn(call, job, { memoryCard, voltage })),
      ),
    );
  }

  /** Waits up to `timeout` for a card to be in the reader, then connects to it. */
  async waitForCard(options: ConnectOptions = {}): Promise<Card> {
    const { waiters, timeout } = this.#connection;
    const patience = checkDuration('timeout', options.timeout ?? timeout);
    const job = new Job<Card>(options.signal);
    const cancel = new AbortController();
    const timer = after(patience, () =>
      job.end(new Acr3901Error('TIMEOUT', `No card was inserted within ${patience} ms.`)),
    );
    let wake = ignore;
    // A link that ends without ending this call must be made again, or no event would come.
    const stops = (['cardInserted', 'disconnected'] as const).map((name) =>
      this.on(name, () => wake()),
    );
    job.onEnd = () => {
      cancel.abort();
      wake();
    };
    const attempt = { ...options, timeout, signal: cancel.signal };
    const wait = async (): Promise<Card> => {
      for (;;) {
        const inserted = new Promise<void>((resolve) => {
          wake = resolve;
        });
        try {
          return await this.connect(attempt);
        } catch (error) {
          if (!hasCode(error, 'NO_CARD')) throw error;
        }
        await inserted;
      }
    };
    waiters.add(job);
    job.perform(wait, () => {
      clearTimeout(timer);
      for (const stop of stops) stop();
      waiters.delete(job);
    });
    return job.result;
  }

  /** Asks the reader whether a card is in it, and powered. */
  presence(options: CallOptions = {}): Promise<Presence> {
    return this.#connection.run(options, (call) => this.#cards.presence(call));
  }

  /** Bluetooth only. */
  async battery(options?: CallOptions): Promise<Battery> {
    return decodeBattery(await this.#read('battery', options));
  }

  /** Bluetooth only. On any route there are `firmwareVersion` and `serialNumber`. */
  async deviceInfo(options?: CallOptions): Promise<DeviceInfo> {
    const [manufacturer, model, serial, firmware] = await Promise.all(
      (['manufacturer', 'model', 'serial', 'firmware'] as const).map(async (from) =>
        decodeText(await this.#read(from, options)),
      ),
    );
    return { manufacturer, model, serial, firmware };
  }

  /** Sends a control command and returns the whole reply body. A key rewrite needs `consent`. */
  async escape(
    body: Uint8Array | string,
    options: CallOptions & { consent?: boolean } = {},
  ): Promise<Uint8Array> {
    const bytes = toBytes(body);
    checkInteger("An escape's length", bytes.length, 1, 261);
    if (bytes[0] === REWRITE_KEY) requireConsent(options);
    return this.#connection.run(options, (call, job) =>
      sendEscape(this.#connection, call, job, bytes),
    );
  }

  /** The bytes as the reader gives them; their encoding is not documented. */
  serialNumber(options?: CallOptions): Promise<Uint8Array> {
    return this.#ask(escapes.serialNumber(), options);
  }

  /** Bluetooth only. Their quality is unknown: do not make keys from them. */
  randomNumber(options?: CallOptions): Promise<Uint8Array> {
    return this.#ask(escapes.randomNumber(), options);
  }

  firmwareVersion(options?: CallOptions): Promise<string> {
    return this.#ask(escapes.firmwareVersion(), options);
  }

  /** Not over Bluetooth. Six bytes in the reader's order, which may be the reverse of a scan's. */
  bluetoothAddress(options?: CallOptions): Promise<Uint8Array> {
    return this.#ask(escapes.bluetoothAddress(), options);
  }

  txPower(options?: CallOptions): Promise<TxPower> {
    return this.#ask(escapes.txPower(), options);
  }

  async setTxPower(power: TxPower, options?: CallOptions): Promise<void> {
    return this.#ask(escapes.setTxPower(power), options);
  }

  /** The reader has no command that reads this setting back. */
  async setSleepTime(time: SleepTime, options?: CallOptions): Promise<void> {
    return this.#ask(escapes.setSleepTime(time), options);
  }

  /**
   * Replaces the master key. No physical reader has confirmed this. Over Bluetooth this `Reader`
   * will not reconnect afterwards: open a new one with the new key.
   */
  rewriteMasterKey(newKey: MasterKey, options: RewriteKeyOptions): Promise<void> {
    return rewriteKey(this.#connection, newKey, options);
  }

  /** Ends all calls and the link. Unless a reply is due, the card is powered off first. */
  close(): Promise<void> {
    return this.#connection.close(
      this.#cards.powered ? (slot) => slot.powerOff({ restartTimer: ignore }) : undefined,
    );
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  #ask<Result>(named: Escape<Result>, options: CallOptions = {}): Promise<Result> {
    return this.#connection.run(options, (call, job) =>
      sendNamed(this.#connection, call, job, named),
    );
  }

  #read(from: Parameters<GattLink['read']>[0], options: CallOptions = {}): Promise<Uint8Array> {
    return this.#connection.run(options, (call) =>
      call(async ({ gatt }) => {
        if (!gatt) throw unsupported('This command needs Bluetooth.');
        return gatt.read(from);
      }),
    );
  }
}

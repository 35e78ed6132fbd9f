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
import type { CallOptions, GattLink, Presence } from '@acr3901/types';
import type { Card } from './api/card.js';
import type { MasterKey } from './api/options.js';
import type {
  ConnectOptions,
  DeviceInfo,
  Reader,
  ReaderEvents,
  RewriteKeyOptions,
} from './api/reader.js';
import { cardOf } from './card/card.js';
import type { CardStateMachine } from './card/state-machine.js';
import { requireConsent, rewriteKey, sendEscape, sendNamed } from './control.js';
import { needsRoute } from './errors.js';
import { ESCAPE } from './escape-codes.js';
import type { Connection } from './link/connection.js';
import type { Driver } from './link/driver.js';
import { ASYNC_DISPOSE } from './symbols.js';
import { waitForCard } from './wait-for-card.js';

const MAX_ESCAPE = 261;

/** Turns each method into a job. It has no state of its own. */
export class OpenReader implements Reader {
  readonly id: string;
  readonly name?: string;
  readonly #connection: Connection;
  readonly #cardState: CardStateMachine;

  constructor(connection: Connection, cardState: CardStateMachine, { id, name }: Driver) {
    this.#connection = connection;
    this.#cardState = cardState;
    this.id = id;
    this.name = name;
    connection.events.on('reconnected', () => this.#watchBattery());
  }

  get [Symbol.toStringTag](): string {
    return 'Reader';
  }

  on<Name extends keyof ReaderEvents>(
    name: Name,
    listener: (value: ReaderEvents[Name]) => void,
  ): () => void {
    const stop = this.#connection.events.on(name, listener);
    this.#watchBattery();
    return stop;
  }

  async connect(options: ConnectOptions = {}): Promise<Card> {
    const { memoryCard, voltage, negotiate } = options;
    return this.#connection.run(options, async (job) => {
      if (negotiate === false && !this.#connection.driver?.bluetooth) {
        throw needsRoute('Skipping the negotiation', 'Bluetooth');
      }
      const session = await this.#cardState.connect(job, { memoryCard, voltage, negotiate });
      return cardOf(this.#connection, this.#cardState, session);
    });
  }

  async waitForCard(options: ConnectOptions = {}): Promise<Card> {
    return waitForCard(this, this.#connection, options);
  }

  presence(options: CallOptions = {}): Promise<Presence> {
    return this.#connection.run(options, (job) => this.#cardState.presence(job));
  }

  async battery(options?: CallOptions): Promise<Battery> {
    return decodeBattery(await this.#read('battery', options));
  }

  async deviceInfo(options?: CallOptions): Promise<DeviceInfo> {
    const [manufacturer, model, serial, firmware] = await Promise.all(
      (['manufacturer', 'model', 'serial', 'firmware'] as const).map(async (from) =>
        decodeText(await this.#read(from, options)),
      ),
    );
    return { manufacturer, model, serial, firmware };
  }

  async escape(
    body: Uint8Array | string,
    options: CallOptions & { consent?: boolean } = {},
  ): Promise<Uint8Array> {
    const bytes = toBytes(body);
    checkInteger("An escape's length", bytes.length, 1, MAX_ESCAPE);
    if (bytes[0] === ESCAPE.rewriteKey) requireConsent(options);
    return this.#connection.run(options, (job) => sendEscape(this.#connection, job, bytes));
  }

  serialNumber(options?: CallOptions): Promise<Uint8Array> {
    return this.#control(escapes.serialNumber(), options);
  }

  randomNumber(options?: CallOptions): Promise<Uint8Array> {
    return this.#control(escapes.randomNumber(), options);
  }

  firmwareVersion(options?: CallOptions): Promise<string> {
    return this.#control(escapes.firmwareVersion(), options);
  }

  bluetoothAddress(options?: CallOptions): Promise<Uint8Array> {
    return this.#control(escapes.bluetoothAddress(), options);
  }

  txPower(options?: CallOptions): Promise<TxPower> {
    return this.#control(escapes.txPower(), options);
  }

  async setTxPower(power: TxPower, options?: CallOptions): Promise<void> {
    return this.#control(escapes.setTxPower(power), options);
  }

  async setSleepTime(time: SleepTime, options?: CallOptions): Promise<void> {
    return this.#control(escapes.setSleepTime(time), options);
  }

  rewriteMasterKey(newKey: MasterKey, options: RewriteKeyOptions): Promise<void> {
    return rewriteKey(this.#connection, newKey, options);
  }

  close(): Promise<void> {
    return this.#connection.close(
      this.#cardState.mayBePowered ? (driver, call) => driver.powerOff(call) : undefined,
    );
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  #control<Result>(named: Escape<Result>, options: CallOptions = {}): Promise<Result> {
    return this.#connection.run(options, (job) => sendNamed(this.#connection, job, named));
  }

  #read(from: Parameters<GattLink['read']>[0], options: CallOptions = {}): Promise<Uint8Array> {
    return this.#connection.run(options, (job) =>
      this.#connection.callDriver(job, ({ bluetooth }) => {
        if (!bluetooth) throw needsRoute('Reading the battery or device information', 'Bluetooth');
        return bluetooth.read(from);
      }),
    );
  }

  /** Subscribing costs a round trip, so it waits for a listener. */
  #watchBattery(): void {
    const { driver, events } = this.#connection;
    if (!events.has('battery')) return;
    driver?.bluetooth?.watchBattery((value) => {
      if (driver === this.#connection.driver) events.emit('battery', decodeBattery(value));
    });
  }
}

import type { Battery, SleepTime, TxPower } from '@acr3901/ccid';
import type { Acr3901Error, CallOptions, PowerOptions, Presence } from '@acr3901/types';
import type { Card } from './card.js';
import type { MasterKey } from './options.js';

export interface ConnectOptions extends CallOptions, PowerOptions {}

export interface DeviceInfo {
  manufacturer: string;
  model: string;
  serial: string;
  firmware: string;
}

/** A `Reader`'s events, and what each listener is given. */
export interface ReaderEvents {
  cardInserted: undefined;
  cardRemoved: undefined;
  /** The reader has reported a change, and has a card as it had before. That may be another. */
  slotChanged: undefined;
  /** The reader has gone to sleep. The `Card` is gone; the next call wakes the reader. */
  sleep: undefined;
  /** The first sign of life after `sleep`. */
  wake: undefined;
  battery: Battery;
  /** The link ended, other than by `close`. */
  disconnected: Acr3901Error;
  reconnected: undefined;
  /** `close` has been called. No event follows. */
  closed: undefined;
}

/** What it takes to find the key again if a rewrite goes wrong. Keep all three values. */
export interface KeyBackup {
  oldKey: Uint8Array;
  newKey: Uint8Array;
  /** Firmware that chains the two blocks would store `newKey` XOR this. */
  encryptedChallenge: Uint8Array;
}

export interface RewriteKeyOptions extends CallOptions {
  /** Must be `true`: a lost key cannot be read back or reset. */
  consent?: boolean;
  /** Needed over USB and PC/SC. Over Bluetooth it is the key that opened the reader. */
  currentKey?: MasterKey;
  /** Stores the keys for good. It may take its time; the rewrite is sent only once it has succeeded. */
  backup: (keys: KeyBackup) => void | Promise<void>;
}

/**
 * An open reader. Calls may overlap; they run in order. When the link drops, every queued call
 * rejects with `DISCONNECTED` and is never sent, and the next call connects again.
 */
export interface Reader {
  /** Stable for one reader on one host. */
  readonly id: string;
  readonly name?: string;

  /**
   * Listens for an event, and returns a function that stops listening. None arrives while the link
   * is down, and only a call reconnects.
   */
  on<Name extends keyof ReaderEvents>(
    name: Name,
    listener: (value: ReaderEvents[Name]) => void,
  ): () => void;

  /** Powers the card. If the reader says that the last `Card` is still powered, it returns that. */
  connect(options?: ConnectOptions): Promise<Card>;

  /** Waits for a card, then connects to it. `timeout` limits the wait, and may be `Infinity`. */
  waitForCard(options?: ConnectOptions): Promise<Card>;

  /** Asks the reader whether a card is in it, and powered. */
  presence(options?: CallOptions): Promise<Presence>;

  /** Bluetooth only. */
  battery(options?: CallOptions): Promise<Battery>;

  /** Bluetooth only. On any route there are `firmwareVersion` and `serialNumber`. */
  deviceInfo(options?: CallOptions): Promise<DeviceInfo>;

  /**
   * Sends a control command of up to 261 bytes, and returns the whole reply body. A key rewrite,
   * code `07`, needs `consent`.
   */
  escape(
    body: Uint8Array | string,
    options?: CallOptions & { consent?: boolean },
  ): Promise<Uint8Array>;

  /** The bytes as the reader gives them; their encoding is not documented. */
  serialNumber(options?: CallOptions): Promise<Uint8Array>;

  /** Bluetooth only. Their quality is unknown: do not make keys from them. */
  randomNumber(options?: CallOptions): Promise<Uint8Array>;

  /** The reader's own text for its version, on any route. */
  firmwareVersion(options?: CallOptions): Promise<string>;

  /** Not over Bluetooth. Six bytes in the reader's order, which may be the reverse of a scan's. */
  bluetoothAddress(options?: CallOptions): Promise<Uint8Array>;

  /** The radio's power in dBm: -18, -12, -6 or 0. */
  txPower(options?: CallOptions): Promise<TxPower>;

  /** Sets the radio's power in dBm, from -18 for about 4 m to 0 for about 25 m. */
  setTxPower(power: TxPower, options?: CallOptions): Promise<void>;

  /** 60, 90, 120 or 180 seconds of idleness, or `'never'`. No command reads it back. */
  setSleepTime(time: SleepTime, options?: CallOptions): Promise<void>;

  /**
   * Replaces the master key with one command, sent once. `rotateKey` of `@acr3901/keys` does the
   * whole job. No physical reader has confirmed this. Over Bluetooth this `Reader` will not
   * reconnect afterwards: open a new one with the new key.
   */
  rewriteMasterKey(newKey: MasterKey, options: RewriteKeyOptions): Promise<void>;

  /** Ends all calls and the link. Unless a reply is due, the card is powered off first. */
  close(): Promise<void>;

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void>;
}

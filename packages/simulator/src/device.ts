import { concatBytes, encodeUtf8, equalBytes } from '@acr3901/codec';
import { decrypt } from './aes.js';
import type { SimulatedCard } from './card.js';
import { Faults } from './faults.js';

/** What the reader keeps when it is switched off. */
export interface Settings {
  firmware: string;
  /** Six digits: the tail of the name, model and serial number. */
  serial: string;
  masterKey: Uint8Array;
  failedAttempts: number;
  attemptLimit: number;
  sleepOption: number;
  txLevel: number;
  battery: number;
}

export type DeviceEvent = 'inserted' | 'removed' | 'sleep' | 'battery';

/** Whichever link is up. The mode switch allows only one. */
export interface Attachment {
  signal(event: DeviceEvent): void;
  drop(cause?: Error): void;
}

/** The part of the reader that both interfaces share: settings, slot and control commands. */
export class Device {
  readonly settings: Settings;
  readonly random: (length: number) => Uint8Array;
  readonly faults = new Faults();
  card?: SimulatedCard;
  powered = false;
  attachment?: Attachment;
  #cardError?: unknown;
  #keyChallenge?: Uint8Array;

  constructor(settings: Settings, random: (length: number) => Uint8Array) {
    this.settings = settings;
    this.random = random;
  }

  get locked(): boolean {
    return this.settings.failedAttempts >= this.settings.attemptLimit;
  }

  insert(card: SimulatedCard): void {
    this.remove();
    this.card = card;
    this.attachment?.signal('inserted');
  }

  remove(): void {
    if (!this.card) return;
    this.powerOff();
    this.card = undefined;
    this.attachment?.signal('removed');
  }

  sleep(): void {
    this.powerOff();
    this.attachment?.signal('sleep');
  }

  /** The ATR, or undefined if no card answers. */
  powerOn(): Uint8Array | undefined {
    this.#cardError = undefined;
    const atr = this.#guard(() => {
      this.card?.reset?.();
      return this.card?.atr;
    });
    this.powered = Boolean(atr?.length);
    return this.powered ? atr : undefined;
  }

  powerOff(): void {
    this.#guard(() => this.card?.reset?.());
    this.powered = false;
  }

  /** Whether the command can reach a card. Selecting a memory card type powers the card by itself. */
  reaches(command: Uint8Array): boolean {
    if (this.card && command[0] === 0xff && command[1] === 0xa4) this.powered = true;
    return this.powered;
  }

  /** The card's answer, or undefined if it stays mute or is pulled out meanwhile. */
  async exchange(command: Uint8Array): Promise<Uint8Array | undefined> {
    const { card } = this;
    if (!this.reaches(command)) return undefined;
    try {
      const response = await card?.exchange(command);
      this.#cardError = undefined;
      return this.powered && card === this.card ? response : undefined;
    } catch (error) {
      this.#cardError = error;
      return undefined;
    }
  }

  /** What the card threw since its last power-on or answer. It is given once. */
  takeCardError(): unknown {
    const error = this.#cardError;
    this.#cardError = undefined;
    return error;
  }

  /** The reply's body, or undefined for a command that this interface does not have. */
  escape(body: Uint8Array, route: 'bluetooth' | 'usb'): Uint8Array | undefined {
    const data = body.subarray(2);
    const answer = body[1] === data.length ? this.#control(body[0], data, route) : undefined;
    return answer && concatBytes([body[0] | 0x80, answer.length], answer);
  }

  #guard<Result>(call: () => Result): Result | undefined {
    try {
      return call();
    } catch (error) {
      this.#cardError = error;
      return undefined;
    }
  }

  #control(
    code: number,
    data: Uint8Array,
    route: 'bluetooth' | 'usb',
  ): ArrayLike<number> | undefined {
    const { settings } = this;
    const store = (name: 'txLevel' | 'sleepOption', highest: number): number[] => {
      if (data.length !== 1 || data[0] > highest) return [1];
      settings[name] = data[0];
      return [0];
    };
    switch (code) {
      case 0x02:
        return encodeUtf8(`SIM-${settings.serial}`);
      case 0x03:
        return route === 'bluetooth' ? this.random(16) : undefined;
      case 0x04:
        return encodeUtf8(settings.firmware);
      case 0x07:
        return [this.#rewriteKey(data) ? 0 : 1];
      case 0x08:
        return store('txLevel', 3);
      case 0x09:
        return [settings.txLevel];
      case 0x0d:
        return store('sleepOption', 4);
      case 0x0e:
        return route === 'usb' ? [0xaa, 0xbb, 0xcc, 0xdd, 0xee, 0xff] : undefined;
      case 0x0f:
        this.#keyChallenge = this.random(16);
        return this.#keyChallenge;
      default:
        return undefined;
    }
  }

  #rewriteKey(data: Uint8Array): boolean {
    const challenge = this.#keyChallenge;
    const { masterKey } = this.settings;
    this.#keyChallenge = undefined;
    if (!challenge || data.length !== 32) return false;
    if (!equalBytes(decrypt(masterKey, data.subarray(0, 16)), challenge)) return false;
    this.settings.masterKey = decrypt(masterKey, data.subarray(16));
    return true;
  }
}

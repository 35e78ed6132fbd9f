import { checkInteger, randomBytes } from '@acr3901/codec';
import { type Ledger, memoryLedger } from '@acr3901/ledger';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type CallOptions,
  type Endpoint,
  type GattLink,
  type UsbLink,
} from '@acr3901/types';
import { bluetoothLink } from './bluetooth/link.js';
import type { CardFunction, SavedCard, SimulatedCard } from './card.js';
import { Device } from './device.js';
import type { Fault } from './faults.js';
import { checkSettings, load, type SavedSimulator, save } from './saved.js';
import type { LineOptions } from './usb/card-line.js';
import type { UsbLevel } from './usb/descriptors.js';
import { usbLink } from './usb/link.js';

/** How a simulated reader differs from a factory-new one. */
export interface SimulatorOptions {
  /** By default the slot is empty. */
  card?: SimulatedCard | CardFunction;
  /** Sixteen FF by default. */
  masterKey?: Uint8Array | string;
  /** Decides which commands exist. "V1.23" by default. */
  firmware?: string;
  /** Six digits, from which `id` and `name` follow. "000001" by default. */
  serial?: string;
  id?: string;
  name?: string;
  /** How many wrong keys in a row lock the reader for good. 6 by default. */
  attemptLimit?: number;
  /** The milliseconds that each Bluetooth packet takes. At 0, the default, no timer gets a turn meanwhile. */
  connectionInterval?: number;
  /** The reader's source of random bytes, for reproducing a recording. */
  random?: (length: number) => Uint8Array;
}

/** What a saved state does not hold. */
export interface RestoreOptions
  extends Pick<SimulatorOptions, 'id' | 'name' | 'connectionInterval' | 'random'> {
  /** Brings back a card that is not among `CARD_NAMES`: `restoreSpecimen`, or your own. */
  restoreCard?: (saved: SavedCard) => SimulatedCard;
}

/** For a card given as a bare function: T=1, with no historical bytes. */
const FUNCTION_ATR = [0x3b, 0x80, 0x81, 0x31, 0xfe, 0x45, 0x8b];

/**
 * The device side of an ACR3901U-S1. It is its own Bluetooth endpoint, and `usb()` gives the other.
 * @example const reader = await openBluetooth(new SimulatedReader({ card: isoCard() }));
 */
export class SimulatedReader implements BluetoothEndpoint {
  /** Each simulated reader has its own, which lasts as long as it does. */
  readonly ledger: Ledger = memoryLedger();
  readonly simulated = true;
  readonly id: string;
  readonly name: string;
  readonly #device: Device;
  readonly #interval: number;
  #isOn = true;

  constructor(options: SimulatorOptions = {}) {
    const {
      firmware = 'V1.23',
      serial = '000001',
      attemptLimit = 6,
      masterKey = 'FF'.repeat(16),
    } = options;
    const factory = { failedAttempts: 0, sleepOption: 0, txLevel: 0, battery: 0xfe };
    this.#device = new Device(
      checkSettings({ firmware, serial, masterKey, attemptLimit, ...factory }),
      options.random ?? randomBytes,
    );
    this.#interval = options.connectionInterval ?? 0;
    this.id = options.id ?? `simulated-${serial}`;
    this.name = options.name ?? `ACR3901U-S1-${serial}`;
    if (options.card) this.insert(options.card);
  }

  /** Brings back what `save` gave. Throws `INVALID_ARGUMENT`, naming the fault, for anything else. */
  static restore(
    saved: SavedSimulator,
    { restoreCard, ...options }: RestoreOptions = {},
  ): SimulatedReader {
    const { settings, card } = load(saved, restoreCard);
    const simulator = new SimulatedReader({ ...options, serial: settings.serial, card });
    Object.assign(simulator.#device.settings, settings);
    return simulator;
  }

  /** Vue leaves an object with a tag alone; its proxy would not reach the private members. */
  get [Symbol.toStringTag](): string {
    return 'SimulatedReader';
  }

  /** The card in the slot. */
  get card(): SimulatedCard | undefined {
    return this.#device.card;
  }

  /** Wrong master keys since the last right one. */
  get failedAttempts(): number {
    return this.#device.settings.failedAttempts;
  }

  /** Opens a Bluetooth link. Like the real reader, the simulator takes one link at a time. */
  async connect(options?: CallOptions): Promise<GattLink> {
    this.#checkAvailable(options);
    // A platform without random bytes says so here, and not by silence in mid-handshake.
    if (this.#device.random === randomBytes) randomBytes(1);
    return bluetoothLink(this.#device, { id: this.id, name: this.name }, this.#interval);
  }

  /**
   * The same reader and card with the switch on USB. The level is `'short'` (the descriptor of
   * 072F:B000), `'extended'` (that of 25DD:B001) or `'tpdu'`, where `line` can damage T=1 blocks.
   */
  usb(level: UsbLevel = 'short', line: LineOptions = {}): Endpoint<UsbLink> {
    if (!['short', 'extended', 'tpdu'].includes(level)) {
      throw new Acr3901Error('INVALID_ARGUMENT', 'The USB level must be short, extended or tpdu.');
    }
    return {
      connect: async (options) => {
        this.#checkAvailable(options);
        return usbLink(this.#device, this.id, level, line);
      },
    };
  }

  /** Puts a card in, after taking out any other. */
  insert(card: SimulatedCard | CardFunction): void {
    this.#device.insert(
      typeof card === 'function' ? { atr: Uint8Array.from(FUNCTION_ATR), exchange: card } : card,
    );
  }

  /** Takes the card out. */
  remove(): void {
    this.#device.remove();
  }

  /** Goes to sleep now, as after the idle time. The card loses power; the link stays. */
  sleep(): void {
    this.#device.sleep();
  }

  /** The reader's byte: FE sufficient, 01 to FD low, 00 empty (no power for a card), FF on USB. */
  setBattery(raw: number): void {
    this.#device.settings.battery = checkInteger('The battery status', raw, 0, 255);
    this.#device.attachment?.signal('battery');
  }

  /** Ends the link, as if the reader had gone out of range or been unplugged. */
  dropLink(): void {
    this.#device.attachment?.drop(new Error('The simulated link was dropped.'));
  }

  /** Whether the reader is switched on, as it is at first. */
  get isOn(): boolean {
    return this.#isOn;
  }

  /**
   * Ends the link and cuts the card's power. Until `switchOn`, connecting fails with `NOT_FOUND`,
   * over Bluetooth and USB. Cards can be put in and taken out meanwhile.
   */
  switchOff(): void {
    this.#isOn = false;
    this.#device.attachment?.drop(new Error('The simulated reader was switched off.'));
    this.#device.powerOff();
  }

  /** Lets the reader be found again, with its key, settings and count of wrong keys as they were. */
  switchOn(): void {
    this.#isOn = true;
  }

  /** Makes one coming command go wrong. */
  inject(fault: Fault): void {
    this.#device.faults.add(fault);
  }

  /** What survives without power, as plain JSON, with its key, codes and PINs in the clear. */
  save(): SavedSimulator {
    return save(this.#device);
  }

  #checkAvailable({ signal }: CallOptions = {}): void {
    if (signal?.aborted) {
      throw new Acr3901Error('ABORTED', 'Connecting was aborted.', {
        cause: signal.reason,
        outcomeUnknown: false,
      });
    }
    if (!this.#isOn) throw new Acr3901Error('NOT_FOUND', 'The simulated reader is switched off.');
    if (this.#device.attachment) {
      throw new Acr3901Error(
        'UNAVAILABLE',
        'The simulated reader already has a link. Close that first.',
      );
    }
  }
}

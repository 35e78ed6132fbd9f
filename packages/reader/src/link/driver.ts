import type {
  Acr3901Error,
  CallOptions,
  ErrorDetails,
  GattLink,
  PowerOptions,
  Presence,
  ProtocolParameters,
  SlotCall,
  SlotEvent,
} from '@acr3901/types';
import type { ReplyTimer } from '../calls/reply-timer.js';
import type { Trace, Traces } from '../trace.js';

/** `maybeRemoved`: the reader says that the slot is empty, but that may be out of date. */
export type DriverEvent = SlotEvent | 'maybeRemoved';

export interface DriverListener {
  card(event: DriverEvent): void;
  /** The link is over. With a `fault` the driver ended it, and the running call is told why. */
  ended(cause: Error | undefined, fault?: Acr3901Error): void;
}

/** What one call to a driver comes with. Its secrecy lies in which trace it was handed. */
export interface DriverCall {
  readonly timer: SlotCall;
  readonly trace?: Trace;
}

/** The same, with all of the timer's methods. */
export interface TimedCall extends DriverCall {
  readonly timer: ReplyTimer;
}

/** How the core must treat a driver. */
export interface Policies {
  /** After a time-out, whether the late reply can be told from the next. If not, the link is closed. */
  readonly lateReply: { kind: 'ambiguous' } | { kind: 'recognised'; abandon(): void };
  /** Whether the card's requests for more time reach us, or stop at the system's own driver. */
  readonly timeExtensions: 'reported' | 'hidden';
  /** The reader's error bytes for a command that its firmware lacks. */
  readonly unknownCommand: readonly number[];
  /** Whether anyone in range could read the traffic, and the caller has not accepted that. */
  readonly isOverheard?: boolean;
  /** The Le at which a long read costs least, where that matters. */
  readonly readSize?: number;
}

export interface PoweredCard {
  atr: Uint8Array;
  protocol?: number;
}

export type ParametersRequest = 'get' | 'reset' | ProtocolParameters;

/** What only a Bluetooth link offers. */
export interface BluetoothExtras {
  read: GattLink['read'];
  /** Subscribes, unless it has already. */
  watchBattery(listener: (value: Uint8Array) => void): void;
  /** The master key, as long as it is known to be the reader's. */
  provenKey(): Uint8Array | undefined;
}

/**
 * One link, in one protocol: Bluetooth, USB or a `Slot`. It gets one call at a time, and only `close` may overlap another.
 * The bytes that it returns are the caller's to keep.
 */
export interface Driver {
  readonly id: string;
  readonly name?: string;
  readonly policies: Policies;
  readonly bluetooth?: BluetoothExtras;
  /** Makes the link ready for commands. Gives the card's presence, if it has had to ask. */
  start(listener: DriverListener, call: TimedCall): Promise<Presence | undefined>;
  powerOn(options: PowerOptions, call: DriverCall): Promise<PoweredCard>;
  powerOff(call: DriverCall): Promise<void>;
  presence(call: DriverCall): Promise<Presence>;
  exchange(command: Uint8Array, call: DriverCall): Promise<Uint8Array>;
  escape(body: Uint8Array, call: DriverCall): Promise<Uint8Array>;
  parameters?(request: ParametersRequest, call: DriverCall): Promise<ProtocolParameters>;
  /** Keeps other programs away from the card until the returned function is called. */
  lock?(): Promise<() => Promise<void>>;
  /** Whether the link needs a key, and no proof of one has gone out on it yet. */
  readonly isKeyUnused?: boolean;
  /** Set while a proof of the key is out and its verdict is due. Closing now would lose that. */
  readonly pendingVerdict?: Promise<unknown>;
  /** What to tell the user if the present wait times out, where the driver knows better. */
  explainSilence?(): Pick<ErrorDetails, 'reason' | 'remedy'> | undefined;
  cardError?: GattLink['cardError'];
  close(): Promise<void>;
}

/** Makes a new link. Its signal is aborted if the link is given up before it is ready. */
export type Connector = (options: Required<CallOptions>, traces: Traces) => Promise<Driver>;

/** How long a reply may trail the notification that the card is out, before the call stops waiting for it. */
export const REMOVAL_GRACE = 250;

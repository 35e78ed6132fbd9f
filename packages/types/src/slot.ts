export type Presence = 'absent' | 'present' | 'powered';

export interface PowerOptions {
  /** Gives a card with an empty ATR, not an error, when the card is mute at power-on. */
  memoryCard?: boolean;
  /** Volts. Only raw USB lets the host choose; by default the reader does. */
  voltage?: 1.8 | 3 | 5;
  /**
   * Bluetooth only. False leaves protocol and speed as the card starts, so that `setParameters` can
   * choose them: a card agrees to that only as the first thing after its ATR.
   */
  negotiate?: boolean;
}

export interface CommonParameters {
  /** Fi in the high nibble and Di in the low one, as in TA1. */
  fiDi: number;
  inverse: boolean;
  /** Extra guard time, as in TC1. */
  guardTime: number;
  /** 0 never, 1 low, 2 high, 3 either. */
  clockStop: number;
}

/** The settings of the line between reader and card. */
export type ProtocolParameters =
  | (CommonParameters & { protocol: 0; wi: number })
  | (CommonParameters & { protocol: 1; bwi: number; cwi: number; ifsc: number; crc: boolean });

/**
 * What a slot reports. After `unpowered` the card's session is over, and a pending call still
 * settles by itself. After `changed` the `Reader` asks for the presence.
 */
export type SlotEvent = 'inserted' | 'removed' | 'unpowered' | 'sleep' | 'changed';

/** The `Reader` times every call to a slot. This is the slot's handle on that timer. */
export interface SlotCall {
  /** Starts the wait for a reply afresh. Pass the multiplier of a time extension. */
  restartTimer(multiplier?: number): void;
}

/**
 * A reader's one card slot: what Bluetooth, USB and PC/SC each provide, and what `openReader`
 * takes. The `Reader` makes one call at a time; only `close` may overlap another.
 */
export interface Slot {
  /** Stable for one reader on one host. */
  readonly id: string;
  readonly name?: string;
  /** Set if a driver takes the card's time extensions, and itself gives up on a mute card. */
  readonly hidesTimeExtensions?: boolean;
  /** Brings the card up, ready for APDUs. Rejects with `NO_CARD` if the slot is empty. */
  powerOn(options: PowerOptions, call: SlotCall): Promise<{ atr: Uint8Array; protocol?: number }>;
  /** Cuts the card's power, so that it forgets its PINs. */
  powerOff(call: SlotCall): Promise<void>;
  /** Whether a card is in, and powered. */
  presence(call: SlotCall): Promise<Presence>;
  /** Sends one APDU untouched, once, and returns the answer with SW1 SW2. */
  exchange(command: Uint8Array, call: SlotCall): Promise<Uint8Array>;
  /** Sends a control command to the reader itself, and returns the whole reply body. */
  escape(body: Uint8Array, call: SlotCall): Promise<Uint8Array>;
  /** Keeps other programs away from the card until the returned function is called. */
  lock?(): Promise<() => Promise<void>>;
  /** Called once. Lasts as long as the slot. */
  subscribe(listener: (event: SlotEvent) => void): void;
  /** Lets go of the reader, and settles `closed`. */
  close(): Promise<void>;
  /** Resolves when the slot ends, with the cause if there is one. */
  readonly closed: Promise<Error | undefined>;
}

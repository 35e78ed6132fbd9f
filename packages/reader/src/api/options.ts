import type { CallOptions, KeyLedger } from '@acr3901/types';

export interface ReaderOptions extends CallOptions {
  /** The default for each call: the longest wait for one reply, queueing aside. 30,000 ms. */
  timeout?: number;
  /** Cancels the opening only. */
  signal?: AbortSignal;
  /** How far time extensions may stretch one command. 600,000 ms. */
  commandLimit?: number;
  /** Whether the next call after a lost link connects again. True by default. */
  reconnect?: boolean;
  /** Sees the decoded traffic, with keys, PINs and codes left out. */
  trace?: (event: TraceEvent) => void;
  /** Puts keys, PINs and codes in the trace. */
  traceSecrets?: boolean;
}

export interface BluetoothOptions extends ReaderOptions {
  /**
   * 16 bytes or their hex, or a function that finds them, which is called once and may take its
   * time. Without it the factory key, sixteen `FF`, is used, and no PIN or card code is sent.
   */
  masterKey?:
    | MasterKey
    | ((reader: { id: string; name?: string }) => MasterKey | Promise<MasterKey>);
  /**
   * Remembers failed keys, in place of the endpoint's own ledger. Phones and the relay need it. Its
   * errors reach you unchanged.
   */
  ledger?: KeyLedger;
  /** A pause between packets in milliseconds, for a reader that cannot keep up. None by default. */
  packetDelay?: number;
}

/** 16 bytes, or their hex. */
export type MasterKey = Uint8Array | string;

/** One step of the traffic. A command shows at each layer in turn, from `apdu` down to `packet`. */
export interface TraceEvent {
  /** Milliseconds since the reader was opened. */
  time: number;
  /**
   * A `frame` is a Bluetooth frame before encryption, or a USB message. A `packet` is what goes
   * over the radio, and a `status` is a notification.
   */
  layer: 'apdu' | 'escape' | 'frame' | 'packet' | 'status';
  direction: 'out' | 'in';
  summary: string;
  /** The bytes, as far as they may be shown. */
  hex: string;
  /** How many bytes there were, shown or not. It is missing where it could be that of a PIN. */
  length?: number;
  /** Whether bytes were left out because they may hold or reveal a secret. */
  redacted: boolean;
}

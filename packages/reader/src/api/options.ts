import type { CallOptions, KeyLedger } from '@acr3901/types';

export interface ReaderOptions extends CallOptions {
  /** The default for each call: the longest wait for one reply. 30,000 ms. */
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
  /** 16 bytes, or a function that finds them for a reader. Sixteen FF by default. Tried once. */
  masterKey?:
    | MasterKey
    | ((reader: { id: string; name?: string }) => MasterKey | Promise<MasterKey>);
  /** Remembers failed keys across `Reader`s and restarts, so that none is tried twice. */
  ledger?: KeyLedger;
  /** A pause between packets in milliseconds, for a reader that cannot keep up. */
  packetDelay?: number;
}

/** 16 bytes, or their hex. */
export type MasterKey = Uint8Array | string;

/** One step of the traffic. A command shows at each layer in turn, from `apdu` down to `packet`. */
export interface TraceEvent {
  /** A `frame` is a Bluetooth frame before encryption, or a USB message. */
  layer: 'apdu' | 'escape' | 'frame' | 'packet' | 'status';
  direction: 'out' | 'in';
  summary: string;
  /** The bytes, as far as they may be shown. */
  hex: string;
  /** Whether bytes were left out because they may hold or reveal a secret. */
  redacted: boolean;
}

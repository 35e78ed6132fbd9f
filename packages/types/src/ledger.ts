import type { CallOptions, Endpoint, GattLink } from './links.js';

/**
 * How an attempt with a key ended. `unsent`: no whole proof left the host, so nothing was spent.
 * `unanswered`: the proof went out and no verdict came, which may hide a refusal. `replaced`: the
 * reader accepted the key in a rewrite, and has another now.
 */
export type KeyOutcome = 'accepted' | 'refused' | 'unanswered' | 'unsent' | 'replaced';

/** One handshake, as a ledger follows it. */
export interface KeyAttempt {
  /** Awaited just before the proof, which is what spends an attempt. If it rejects, none is sent. */
  beforeProof(): Promise<void>;
  /** Called once, however the handshake ends, and awaited. A rejection is ignored. */
  end(outcome: KeyOutcome): Promise<void>;
}

export interface KeyAttemptOptions extends CallOptions {
  /** The digits that end the reader's serial number. Unlike a link's id, they never change. */
  serial?: string;
  /** The endpoint's `named`. */
  named?: boolean;
}

/** Remembers which keys failed on which readers. `@acr3901/keys` has the implementations. */
export interface KeyLedger {
  /**
   * Called with the link's id before every handshake, those of reconnection included. It rejects,
   * with `AUTH_FAILED`, if the key must not be tried.
   */
  begin(readerId: string, key: Uint8Array, options?: KeyAttemptOptions): Promise<KeyAttempt>;
}

/** A way to reach a reader over Bluetooth, with what keeps a key from going where it should not. */
export interface BluetoothEndpoint extends Endpoint<GattLink> {
  /**
   * The ledger to use if the caller passes none, or `'required'` if the caller must pass one.
   * Without either, the records last as long as the program.
   */
  readonly ledger?: KeyLedger | 'required';
  /** Set by an endpoint that scans: whether the caller named a reader, or any one will be taken. */
  readonly named?: boolean;
  /** Called when the reader that a scan found is not the caller's, so that the next looks afresh. */
  forgetReader?(): void;
  /** There is no radio, so nobody can overhear a PIN. */
  readonly simulated?: boolean;
}

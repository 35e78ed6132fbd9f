import type { CallOptions } from './links.js';

/**
 * How a handshake ended. `unsent`: no whole proof left the host, so nothing was spent.
 * `unanswered`: the proof went out and no verdict came, which may hide a refusal.
 */
export type KeyOutcome = 'accepted' | 'refused' | 'unanswered' | 'unsent';

/** One handshake, as a ledger follows it. */
export interface KeyAttempt {
  /** Awaited just before the proof, which is what spends an attempt. If it rejects, none is sent. */
  beforeProof(): Promise<void>;
  /** Called once, however the handshake ends, and awaited. A rejection is ignored. */
  end(outcome: KeyOutcome): Promise<void>;
}

/** Remembers which keys failed on which readers. `@acr3901/keys` has the implementations. */
export interface KeyLedger {
  /**
   * Called before every handshake, those of reconnection included. It rejects, with `AUTH_FAILED`,
   * if the key must not be tried.
   */
  begin(readerId: string, key: Uint8Array, options?: CallOptions): Promise<KeyAttempt>;
}

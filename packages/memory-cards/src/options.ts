import type { CallOptions } from '@acr3901/types';

/** Bytes, or hex text. */
export type BytesOrHex = Uint8Array | string;

/** How far a call has got. */
export interface Progress {
  /** A restore reads the whole card, then writes. */
  phase: 'read' | 'write';
  /** Bytes. A written byte counts once it has been read back. */
  done: number;
  total: number;
}

/** For a call that may take a while. */
export interface ProgressOptions extends CallOptions {
  /** Told how far the call has come. */
  onProgress?(progress: Progress): void;
}

/** For a call that changes the card. */
export interface ConsentOptions extends ProgressOptions {
  /** Allows a step that cannot be undone. */
  consent?: boolean;
}

/** For a call that presents a code. */
export interface CodeOptions extends CallOptions {
  /** Allows the attempt after which a wrong code locks the card for good. */
  lastAttempt?: boolean;
}

/** For a call that checks more than the card does. */
export interface ForceOptions {
  /** Goes ahead despite a check that can be mistaken. It never stands in for consent. */
  force?: boolean;
}

/** One of the passwords of an AT88SC153 or AT88SC1608. */
export interface PasswordName {
  kind: 'read' | 'write';
  /** 0 or 1 on the AT88SC153, 0 to 7 on the AT88SC1608. The last write password is the secure code. */
  set: number;
}

/** A password, with its value. */
export interface Password extends PasswordName {
  /** 3 bytes. */
  value: BytesOrHex;
}

/** For a dump or a restore. */
export interface ImageOptions extends ProgressOptions, CodeOptions, ForceOptions {
  /** For the AT88SC153 and AT88SC1608: each is presented when a zone calls for it. */
  passwords?: readonly Password[];
}

export type AnyOptions = ConsentOptions & ImageOptions;

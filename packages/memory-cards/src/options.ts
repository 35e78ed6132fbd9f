import type { CallOptions } from '@acr3901/types';

/** Bytes, or hex text. */
export type BytesOrHex = Uint8Array | string;

export interface Progress {
  /** A restore reads the whole card, then writes. */
  phase: 'read' | 'write';
  /** Bytes. A written byte counts once it has been read back. */
  done: number;
  total: number;
}

export interface ProgressOptions extends CallOptions {
  onProgress?(progress: Progress): void;
}

export interface ConsentOptions extends ProgressOptions {
  /** Allows a step that cannot be undone. */
  consent?: boolean;
}

export interface CodeOptions extends CallOptions {
  /** Allows the attempt after which a wrong code locks the card for good. */
  lastAttempt?: boolean;
}

export interface ForceOptions {
  /** Goes ahead despite a check that can be mistaken. It never stands in for consent. */
  force?: boolean;
}

export interface PasswordName {
  kind: 'read' | 'write';
  /** 0 or 1 on the AT88SC153, 0 to 7 on the AT88SC1608. The last write password is the secure code. */
  set: number;
}

export interface Password extends PasswordName {
  /** 3 bytes. */
  value: BytesOrHex;
}

export interface ImageOptions extends ProgressOptions, CodeOptions, ForceOptions {
  /** For the AT88SC153 and AT88SC1608: each is presented when a zone calls for it. */
  passwords?: readonly Password[];
}

export type AnyOptions = ConsentOptions & ImageOptions;

// What a card's folder supplies for signing: its commands, and nothing of the rules.
import type { ApduInput } from '@acr3901/iso7816';
import type { HashName, PublicKey, SignatureFormat } from '@acr3901/pki';
import type { ApduChannel } from '@acr3901/types';
import type { CardKey } from './card-key.js';

/** A card's key for logging in, or its key for signing documents. */
export type KeyName = 'authenticate' | 'sign';

/** A hash function that cards sign with. */
export type SigningHash = Exclude<HashName, 'SHA-1'>;

/** Which texts can be a certain PIN or PUK. */
export interface CodeFormat {
  /** As the holder knows it, such as `PIN2`. */
  name: string;
  /** Completes "It must have". */
  rule: string;
  fits(code: string): boolean;
}

/** A PIN or PUK, once its application is selected. It lasts for one transaction. */
export interface CodeSession {
  /** Absent if the card does not say. */
  attemptsLeft?: number;
  /** A verified code has a full counter. */
  verified?: boolean;
  /** Commands that end a verification, to be tried in turn until the card takes one. */
  logOut: string[];
}

/** Sends the one command that carries the code, and throws unless the card accepts it. */
export type Present = (command: ApduInput) => Promise<void>;

export interface SigningRequest {
  digest: Uint8Array;
  hash: SigningHash;
  key: PublicKey;
}

/** A signature as the card gave it. */
export interface CardSignature {
  signature: Uint8Array;
  format: SignatureFormat;
}

export interface PinSession extends CodeSession {
  /** The card does not sign until its holder has changed this PIN. */
  mustChange?: boolean;
  sign(present: Present, pin: string, request: SigningRequest): Promise<CardSignature>;
  change(present: Present, pin: string, newPin: string): Promise<void>;
}

export interface PukSession extends CodeSession {
  unblock(present: Present, puk: string, newPin: string): Promise<void>;
}

/** A kind of code. `open` selects what it needs, whatever the card did last, and spends nothing. */
export interface Code<Session extends CodeSession> extends CodeFormat {
  /** What to do once no attempt is left, if `unblockPin` is no help. */
  blockedRemedy?: string;
  open(card: ApduChannel): Promise<Session>;
}

/** The commands for one key of one card. */
export interface KeyDriver {
  /** Goes on from where recognition stopped. A missing key is `NOT_FOUND`. */
  readKey(card: ApduChannel): Promise<CardKey>;
  /** The certificate of the authority that issued the key's, where the card holds it. */
  readIssuer?(card: ApduChannel): Promise<Uint8Array | undefined>;
  pin: Code<PinSession>;
  /** Absent where the holder cannot unblock the PIN. */
  puk?: Code<PukSession>;
}

/** The format of a code of `fewest` to 12 digits. */
export const digits = (name: string, fewest: number): CodeFormat => ({
  name,
  rule: `${fewest} to 12 digits`,
  fits: (code) => /^\d{1,12}$/.test(code) && code.length >= fewest,
});

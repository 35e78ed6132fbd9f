/** What went wrong, for programs. Later releases may add codes. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'UNSUPPORTED'
  | 'NOT_FOUND'
  | 'UNAVAILABLE'
  | 'TIMEOUT'
  | 'ABORTED'
  | 'DISCONNECTED'
  | 'AUTH_REQUIRED'
  | 'AUTH_FAILED'
  | 'READER_LOCKED'
  | 'NO_CARD'
  | 'CARD_REMOVED'
  | 'READER_ERROR'
  | 'PROTOCOL'
  | 'CARD_STATUS'
  | 'WRONG_CODE'
  | 'CARD_LOCKED'
  | 'VERIFY_FAILED'
  | 'MISMATCH'
  | 'CONSENT_REQUIRED';

export interface ErrorDetails {
  cause?: unknown;
  outcomeUnknown?: boolean;
  readerCode?: number;
  sw?: number;
  attemptsLeft?: number;
  address?: number;
  written?: number;
  offset?: number;
}

/** Every failure of the SDK. Branch on `code`; the message is for people. */
export class Acr3901Error extends Error {
  override readonly name = 'Acr3901Error';
  readonly code: ErrorCode;
  /** True if the card may have run the command. Check its state before you repeat it. */
  declare readonly outcomeUnknown?: boolean;
  /** The reader's own error byte. */
  declare readonly readerCode?: number;
  /** The card's status word. */
  declare readonly sw?: number;
  declare readonly attemptsLeft?: number;
  /** The memory card address at which a write failed. */
  declare readonly address?: number;
  /** How many bytes of a memory card write were stored and verified before it stopped. */
  declare readonly written?: number;
  /** The index in a hex string at which it goes wrong. */
  declare readonly offset?: number;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    Object.assign(this, details);
    this.code = code;
  }
}

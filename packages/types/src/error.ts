/** What went wrong, for programs. Later releases may add codes. */
export type ErrorCode =
  /** Refused before anything was sent. Bad hex has `offset`; a script, `line` and `column`. */
  | 'INVALID_ARGUMENT'
  /** This route, firmware, platform or device cannot do it. */
  | 'UNSUPPORTED'
  /** No such reader. */
  | 'NOT_FOUND'
  /** No adapter, service or permission, or another program has the reader. See `reason`. */
  | 'UNAVAILABLE'
  /** This and the next two cut a call short. See `outcomeUnknown`. */
  | 'TIMEOUT'
  | 'ABORTED'
  | 'DISCONNECTED'
  /** The reader forgot the session, and the link is closed. */
  | 'AUTH_REQUIRED'
  /** A wrong master key, or one that is not tried again. */
  | 'AUTH_FAILED'
  /** Too many wrong keys. */
  | 'READER_LOCKED'
  /** The slot is empty. */
  | 'NO_CARD'
  /** This handle's card is gone, or has lost power. */
  | 'CARD_REMOVED'
  /** The reader reported a failure. See `readerCode`. */
  | 'READER_ERROR'
  /** Bytes that break the protocol, a bound exceeded, or broken data in a card's `file`. */
  | 'PROTOCOL'
  /** A helper needed success and got another status word. See `sw` and `command`. */
  | 'CARD_STATUS'
  /** A wrong PIN or memory card code. See `attemptsLeft`. */
  | 'WRONG_CODE'
  /** No attempt at the PIN or code is left. */
  | 'CARD_LOCKED'
  /** A memory card write did not read back. See `address` and `written`. */
  | 'VERIFY_FAILED'
  /** A script expected another response. See `line`. */
  | 'MISMATCH'
  /** `readCard` knows no such card, or it is not of the type named. */
  | 'UNKNOWN_CARD'
  /** The step cannot be undone. `option` names what would allow it. */
  | 'CONSENT_REQUIRED';

/** The parts of an error. `Acr3901Error` says what each means. */
export interface ErrorDetails {
  cause?: unknown;
  remedy?: string;
  reason?: string;
  option?: string;
  outcomeUnknown?: boolean;
  readerCode?: number;
  sw?: number;
  command?: string;
  attemptsLeft?: number;
  address?: number;
  written?: number;
  file?: string;
  offset?: number;
  line?: number;
  column?: number;
}

/** A program may hold several copies of this class: its ESM and CommonJS builds, or two versions. */
const BRAND = Symbol.for('acr3901.error');

/** Every failure of the SDK. Branch on `code`; the message is for people. */
export class Acr3901Error extends Error {
  override readonly name = 'Acr3901Error';
  readonly code: ErrorCode;
  /** What to do about it. The message ends with this; an app may say it in its own terms instead. */
  declare readonly remedy?: string;
  /** Tells apart the causes that share a `code`, such as `'bluetooth-off'` and `'no-permission'`. */
  declare readonly reason?: string;
  /** The option that would let a refused call go ahead, such as `'consent'` or `'lastAttempt'`. */
  declare readonly option?: string;
  /** True if the card may have run the command. Check its state before you repeat it. */
  declare readonly outcomeUnknown?: boolean;
  /** The reader's own error byte. */
  declare readonly readerCode?: number;
  /** The card's status word. */
  declare readonly sw?: number;
  /** The name of the card command that failed, such as `'GET RESPONSE'`. */
  declare readonly command?: string;
  declare readonly attemptsLeft?: number;
  /** The memory card address at which a write failed. */
  declare readonly address?: number;
  /** How many bytes of a memory card write were stored and verified before it stopped. */
  declare readonly written?: number;
  /** The card's file whose data is broken. */
  declare readonly file?: string;
  /** The index in a hex string at which it goes wrong. */
  declare readonly offset?: number;
  /** The place in a script or other text, counted from 1. */
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    const { remedy = '' } = details;
    super(
      message.endsWith(remedy) ? message : `${message} ${remedy}`,
      cause === undefined ? undefined : { cause },
    );
    Object.assign(this, details);
    this.code = code;
  }

  /** What happened: the message without its `remedy`. */
  get problem(): string {
    return this.remedy ? this.message.slice(0, -this.remedy.length).trimEnd() : this.message;
  }
}

Object.defineProperty(Acr3901Error.prototype, BRAND, { value: true });
Object.defineProperty(Acr3901Error, Symbol.hasInstance, {
  value(this: typeof Acr3901Error, value: object): boolean {
    const isOwn = Object.prototype.isPrototypeOf.call(this.prototype, value);
    return isOwn || (this === Acr3901Error && BRAND in Object(value));
  },
});

/** Whether `error` is an `Acr3901Error` with one of these codes. */
export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is Acr3901Error =>
  error instanceof Acr3901Error && codes.includes(error.code);

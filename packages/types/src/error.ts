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
  | 'UNKNOWN_CARD'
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

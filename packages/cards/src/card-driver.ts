import type { ApduChannel, CallOptions } from '@acr3901/types';
import type { Sex } from './fields.js';

/** Bytes read so far, and how many there will be once that is known. */
export interface Progress {
  done: number;
  total?: number;
}

/** What every call that reads a card takes. */
export interface ReadOptions extends CallOptions {
  /** Also reads the photo of a Belgian or Thai card, which takes several times as long. */
  photo?: boolean;
  /** Allows one GET PROCESSING OPTIONS, which moves a payment card's transaction counter. */
  emvTransaction?: boolean;
  /** `false` leaves out a Belgian card's `personalNumber`, which only those entitled may store. */
  nationalNumber?: boolean;
  /** Gets the bytes read so far, and at the end their total too. */
  onProgress?: (progress: Progress) => void;
}

/** What is known of a card without sending it anything more. */
export interface ProbeHints {
  /** In upper-case hex without spaces. Absent if the channel has none. */
  atr?: string;
  /** The status word with which the card turned down the last probe. */
  sw?: number;
}

/** A card's holder. What the card does not say is absent. */
export interface Person {
  /** Without a title such as "Dr.". On a PIV card it is a certificate's common name. */
  fullName: string;
  givenNames?: string;
  surname?: string;
  birthDate?: string;
  sex?: Sex;
  personalNumber?: string;
  documentNumber?: string;
  /** The card's own, or else the end of its cover or of its first certificate to expire. */
  expiryDate?: string;
  /** ISO 3166 alpha-2. */
  issuingCountry?: string;
  /** As on an envelope. */
  addressLines?: string[];
  /** A JPEG. */
  photo?: Uint8Array;
}

/** How `describeCard` shows one value. */
export interface FieldDisplay {
  /** By default, the property's name spelt out. For a list, what one item is called. */
  label?: string;
  /** What each known code means. */
  words?: Record<string, string>;
  /** Of no use to a clerk, and so set apart. */
  technical?: boolean;
  hidden?: boolean;
  /** For a list: the part whose words tell its items apart. They are numbered by default. */
  namedBy?: string;
}

/** How `describeCard` and `toPerson` treat one type of card. */
export interface CardDisplay<Data> {
  title: string;
  /** By path, without a list's index: `insurer.name`, `keys.fingerprint`. */
  fields?: Record<string, FieldDisplay>;
  /** What differs from the result's properties of the same names. */
  person?(data: Data): Partial<Person>;
  /** The last day of validity, where `expiryDate` alone does not give it. */
  validUntil?(data: Data): string | undefined;
}

/**
 * Recognises and reads one type of card. Its commands run inside the caller's transaction, and
 * inherit `signal`, `timeout` and `secret`.
 */
export interface CardDriver<Data extends { type: string } = { type: string }, Found = unknown> {
  readonly type: Data['type'];
  readonly display?: CardDisplay<Data>;
  /** `'yes'` identifies the card, `'likely'` has it probed next, and `'no'` spares the probe. */
  guess?(hints: ProbeHints): 'yes' | 'likely' | 'no' | undefined;
  /**
   * Only selects and reads. Gives `false` for another card, or else whatever `read` needs. It must
   * see data of the card's own, since some cards accept every SELECT. If a helper throws here that
   * a file is missing or a command unknown, that counts as `false`.
   */
  probe(card: ApduChannel, hints: ProbeHints): Promise<Found | false | null | undefined>;
  /** Goes on from where `probe` stopped. */
  read(card: ApduChannel, found: Found, options: ReadOptions): Promise<Data>;
}

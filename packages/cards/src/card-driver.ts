import type { ApduChannel, CallOptions } from '@acr3901/types';

/** Bytes read so far, and how many there will be once that is known. */
export interface Progress {
  done: number;
  total?: number;
}

export interface ReadOptions extends CallOptions {
  /** Also reads the photo of a Belgian or Thai card, which takes several times as long. */
  photo?: boolean;
  /** Allows one GET PROCESSING OPTIONS, which moves a payment card's transaction counter. */
  emvTransaction?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** What is known of a card without sending it anything more. */
export interface ProbeHints {
  /** In upper-case hex without spaces. Absent if the channel has none. */
  atr?: string;
  /** The status word with which the card turned down the last probe. */
  sw?: number;
}

/** How `describeCard` shows one type of card. */
export interface CardDisplay<Data> {
  title: string;
  /** For the properties whose names, spelt out, would not do. */
  labels?: Partial<Record<keyof Data | (string & {}), string>>;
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
  /** Only selects and reads. Gives `false` for another card, or else whatever `read` needs. */
  probe(card: ApduChannel, hints: ProbeHints): Promise<Found | false>;
  /** Goes on from where `probe` stopped. */
  read(card: ApduChannel, found: Found, options: ReadOptions): Promise<Data>;
}

import type { ParsedApdu } from '@acr3901/iso7816';
import type { Answer, Habits } from '../../iso/transmission.js';
import type { Entries } from './entries.js';

/** A specimen's chip: what it answers, and what it remembers. */
export interface Behaviour extends Habits {
  atr: Uint8Array | string;
  process(command: ParsedApdu): Answer;
  /** Forgets what a power cycle clears. */
  reset(): void;
  /** The live bytes that commands change and that outlast a power cycle. */
  cells?: Record<string, Uint8Array>;
}

/** How to make the specimens of one type. */
export interface Design<Fields, Options> {
  /** The fields that the caller need not give. Which there are can depend on those given. */
  defaults(given: Fields, options: Options): Fields;
  build(fields: Entries<Fields>, options: Entries<Options>): Behaviour;
}

/** The `screen` of a card that knows only these classes. */
export const classes =
  (...known: number[]) =>
  ({ cla }: ParsedApdu): number | undefined =>
    known.includes(cla) ? undefined : 0x6e00;

export const UNKNOWN_INSTRUCTION: Answer = { sw: 0x6d00 };
export const NOT_FOUND: Answer = { sw: 0x6a82 };

/** The holder that the specimens share. */
export const HOLDER = { surname: 'SPECIMEN', birthDate: '1990-03-15' };
export const VALIDITY = { issueDate: '2025-03-15', expiryDate: '2045-03-14' };

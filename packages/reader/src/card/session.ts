import type { PowerOptions } from '@acr3901/types';
import type { Card } from '../api/card.js';
import type { EndReason } from '../errors.js';
import type { Redactor } from './redactor.js';

/** One power cycle of one card. */
export interface CardSession {
  readonly atr: Uint8Array;
  readonly options: PowerOptions;
  readonly redactor: Redactor;
  protocol?: number;
  /** Whether any command has been sent to the card. */
  isUsed?: boolean;
  /** The one `Card` that stands for it. */
  handle?: Card;
  /** Set as the session stops being live. */
  endedBy?: EndReason;
}

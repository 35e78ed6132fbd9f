import type { PowerOptions } from '@acr3901/types';
import type { Card } from '../api/card.js';
import type { Loss } from '../errors.js';
import type { SecretSpotter } from './secrets.js';

/** One power cycle of one card. */
export interface CardSession {
  readonly atr: Uint8Array;
  readonly options: PowerOptions;
  readonly secrets: SecretSpotter;
  protocol?: number;
  /** The one `Card` that stands for it. */
  handle?: Card;
  /** Set by the keeper as the session stops being live. */
  endedBy?: Loss;
}

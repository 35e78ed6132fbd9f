import type { ApduChannel } from '@acr3901/types';
import { type GermanEgk, germanEgk } from './cards/german-egk.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type {
  GermanAddress,
  GermanEgk,
  GermanInsurer,
  GermanPlace,
  GermanPostBox,
} from './cards/german-egk.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for a German eGK alone. Any other card is `UNKNOWN_CARD`. */
export function readGermanEgk(channel: ApduChannel, options?: ReadOptions): Promise<GermanEgk> {
  return readWith(channel, [named(germanEgk)], options);
}

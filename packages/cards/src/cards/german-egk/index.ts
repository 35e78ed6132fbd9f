import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { GermanEgk } from './data.js';
import { germanEgk } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type {
  GermanAddress,
  GermanEgk,
  GermanInsurer,
  GermanPlace,
  GermanPostBox,
} from './data.js';

/** `readCard` for a German eGK alone. Any other card is `UNKNOWN_CARD`. */
export function readGermanEgk(channel: ApduChannel, options?: ReadOptions): Promise<GermanEgk> {
  return readBuiltIn(channel, germanEgk, options);
}

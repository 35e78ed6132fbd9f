import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { TaiwanNhi } from './data.js';
import { taiwanNhi } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type { TaiwanNhi } from './data.js';

/** `readCard` for Taiwan's NHI card alone. Any other card is `UNKNOWN_CARD`. */
export function readTaiwanNhi(channel: ApduChannel, options?: ReadOptions): Promise<TaiwanNhi> {
  return readBuiltIn(channel, taiwanNhi, options);
}

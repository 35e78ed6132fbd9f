import type { ApduChannel } from '@acr3901/types';
import { type TaiwanNhi, taiwanNhi } from './cards/taiwan-nhi.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { TaiwanNhi } from './cards/taiwan-nhi.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for Taiwan's NHI card alone. Any other card is `UNKNOWN_CARD`. */
export function readTaiwanNhi(channel: ApduChannel, options?: ReadOptions): Promise<TaiwanNhi> {
  return readWith(channel, [named(taiwanNhi)], options);
}

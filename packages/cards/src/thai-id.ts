import type { ApduChannel } from '@acr3901/types';
import { type ThaiId, thaiId } from './cards/thai-id.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { ThaiAddress, ThaiId, ThaiName } from './cards/thai-id.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for a Thai national ID alone. Any other card is `UNKNOWN_CARD`. */
export function readThaiId(channel: ApduChannel, options?: ReadOptions): Promise<ThaiId> {
  return readWith(channel, [named(thaiId)], options);
}

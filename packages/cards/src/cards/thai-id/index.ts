import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { ThaiId } from './data.js';
import { thaiId } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type { ThaiAddress, ThaiId, ThaiName } from './data.js';

/** `readCard` for a Thai national ID alone. Any other card is `UNKNOWN_CARD`. */
export function readThaiId(channel: ApduChannel, options?: ReadOptions): Promise<ThaiId> {
  return readBuiltIn(channel, thaiId, options);
}

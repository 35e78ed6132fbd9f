import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { EstonianId } from './data.js';
import { estonianId } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type { EstonianId } from './data.js';

/** `readCard` for an Estonian ID card alone. Any other card is `UNKNOWN_CARD`. */
export function readEstonianId(channel: ApduChannel, options?: ReadOptions): Promise<EstonianId> {
  return readBuiltIn(channel, estonianId, options);
}

import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { BelgianId } from './data.js';
import { belgianId } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type { BelgianAddress, BelgianId } from './data.js';

/** `readCard` for a Belgian eID alone. Any other card is `UNKNOWN_CARD`. */
export function readBelgianId(channel: ApduChannel, options?: ReadOptions): Promise<BelgianId> {
  return readBuiltIn(channel, belgianId, options);
}

import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { Emv } from './data.js';
import { emv } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Emv, EmvApplication } from './data.js';

/** `readCard` for a payment card alone. Any other card is `UNKNOWN_CARD`. */
export function readEmv(channel: ApduChannel, options?: ReadOptions): Promise<Emv> {
  return readBuiltIn(channel, emv, options);
}

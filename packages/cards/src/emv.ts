import type { ApduChannel } from '@acr3901/types';
import { type Emv, emv } from './cards/emv.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { Emv } from './cards/emv.js';
export type { EmvApplication } from './cards/emv-applications.js';
export type { Progress, ReadOptions } from './driver.js';

/** `readCard` for a payment card alone. Any other card is `UNKNOWN_CARD`. */
export function readEmv(channel: ApduChannel, options?: ReadOptions): Promise<Emv> {
  return readWith(channel, [named(emv)], options);
}

import type { ApduChannel } from '@acr3901/types';
import { type EstonianId, estonianId } from './cards/estonian-id.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { EstonianId } from './cards/estonian-id.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for an Estonian ID card alone. Any other card is `UNKNOWN_CARD`. */
export function readEstonianId(channel: ApduChannel, options?: ReadOptions): Promise<EstonianId> {
  return readWith(channel, [named(estonianId)], options);
}

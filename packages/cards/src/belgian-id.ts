import type { ApduChannel } from '@acr3901/types';
import { type BelgianId, belgianId } from './cards/belgian-id.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { BelgianAddress, BelgianId } from './cards/belgian-id.js';
export {
  type BelgianSignatures,
  readSignedBelgianId,
  type SignedBelgianId,
} from './cards/belgian-signatures.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for a Belgian eID alone. Any other card is `UNKNOWN_CARD`. */
export function readBelgianId(channel: ApduChannel, options?: ReadOptions): Promise<BelgianId> {
  return readWith(channel, [named(belgianId)], options);
}

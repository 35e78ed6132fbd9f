import type { ApduChannel } from '@acr3901/types';
import { type Piv, piv } from './cards/piv.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel, CallOptions } from '@acr3901/types';
export type { Piv, PivCertificate, PivSlot } from './cards/piv.js';
export {
  type PivHash,
  readPivCertificate,
  type SignWithPivOptions,
  signWithPiv,
} from './cards/piv-sign.js';
export type { Progress, ReadOptions } from './driver.js';

/** `readCard` for a PIV card alone. Any other card is `UNKNOWN_CARD`. */
export function readPiv(channel: ApduChannel, options?: ReadOptions): Promise<Piv> {
  return readWith(channel, [named(piv)], options);
}

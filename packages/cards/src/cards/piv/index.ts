import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { Piv } from './data.js';
import { piv } from './driver.js';

export type { ApduChannel, CallOptions } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { SigningHash } from '../../signing/key-driver.js';
export type { AttemptOptions, PinInput } from '../../signing/pin-guard.js';
export type { SignOptions } from '../../signing/sign.js';
export type { Piv, PivCertificate, PivSlot } from './data.js';
export {
  readPivCertificate,
  type SignWithPivOptions,
  signWithPiv,
} from './sign.js';

/** `readCard` for a PIV card alone. Any other card is `UNKNOWN_CARD`. */
export function readPiv(channel: ApduChannel, options?: ReadOptions): Promise<Piv> {
  return readBuiltIn(channel, piv, options);
}

import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { OpenPgp } from './data.js';
import { openPgp } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { OpenPgp, OpenPgpKey } from './data.js';

/** `readCard` for an OpenPGP card alone. Any other card is `UNKNOWN_CARD`. */
export function readOpenPgp(channel: ApduChannel, options?: ReadOptions): Promise<OpenPgp> {
  return readBuiltIn(channel, openPgp, options);
}

import type { ApduChannel } from '@acr3901/types';
import { type OpenPgp, openPgp } from './cards/openpgp.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { OpenPgp, OpenPgpKey } from './cards/openpgp.js';
export type { Progress, ReadOptions } from './driver.js';

/** `readCard` for an OpenPGP card alone. Any other card is `UNKNOWN_CARD`. */
export function readOpenPgp(channel: ApduChannel, options?: ReadOptions): Promise<OpenPgp> {
  return readWith(channel, [named(openPgp)], options);
}

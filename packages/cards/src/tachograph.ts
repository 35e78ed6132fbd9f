import type { ApduChannel } from '@acr3901/types';
import { type Tachograph, tachograph } from './cards/tachograph.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel, CallOptions } from '@acr3901/types';
export type { Tachograph } from './cards/tachograph.js';
export {
  type DownloadTachographOptions,
  downloadTachograph,
  type StoreDownloadDateOptions,
  storeTachographDownloadDate,
} from './cards/tachograph-download.js';
export type { Progress, ReadOptions } from './driver.js';

/** `readCard` for a tachograph card alone. Any other card is `UNKNOWN_CARD`. */
export function readTachograph(channel: ApduChannel, options?: ReadOptions): Promise<Tachograph> {
  return readWith(channel, [named(tachograph)], options);
}

import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { Tachograph } from './data.js';
import { tachograph } from './driver.js';

export type { ApduChannel, CallOptions } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export { europeanTachographRoots } from './anchors.js';
export type { Tachograph } from './data.js';
export {
  type DownloadTachographOptions,
  downloadTachograph,
  type TachographDownload,
} from './download.js';
export { type StoreDownloadDateOptions, storeTachographDownloadDate } from './download-date.js';
export type { TachographHolder } from './driver.js';
export { tachographFaults } from './faults.js';
export { tachographFileName, tachographHolder } from './holder.js';
export {
  type TachographCheck,
  type TachographVerification,
  type VerifyTachographOptions,
  verifyTachograph,
} from './verify.js';

/** `readCard` for a tachograph card alone. Any other card is `UNKNOWN_CARD`. */
export function readTachograph(channel: ApduChannel, options?: ReadOptions): Promise<Tachograph> {
  return readBuiltIn(channel, tachograph, options);
}

import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { ItalianCns } from './data.js';
import { italianCns } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sex } from '../../fields.js';
export type { ItalianAddress, ItalianCns } from './data.js';

/** `readCard` for an Italian TS-CNS alone. Any other card is `UNKNOWN_CARD`. */
export function readItalianCns(channel: ApduChannel, options?: ReadOptions): Promise<ItalianCns> {
  return readBuiltIn(channel, italianCns, options);
}

import type { ApduChannel } from '@acr3901/types';
import { type ItalianCns, italianCns } from './cards/italian-cns.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { ItalianAddress, ItalianCns } from './cards/italian-cns.js';
export type { Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';

/** `readCard` for an Italian TS-CNS alone. Any other card is `UNKNOWN_CARD`. */
export function readItalianCns(channel: ApduChannel, options?: ReadOptions): Promise<ItalianCns> {
  return readWith(channel, [named(italianCns)], options);
}

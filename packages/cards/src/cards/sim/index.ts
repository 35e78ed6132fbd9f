import type { ApduChannel } from '@acr3901/types';
import type { ReadOptions } from '../../card-driver.js';
import { readBuiltIn } from '../../read-built-in.js';
import type { Sim } from './data.js';
import { sim } from './driver.js';

export type { ApduChannel } from '@acr3901/types';
export type { Progress, ReadOptions } from '../../card-driver.js';
export type { Sim } from './data.js';

/** `readCard` for a SIM alone. Any other card is `UNKNOWN_CARD`. */
export function readSim(channel: ApduChannel, options?: ReadOptions): Promise<Sim> {
  return readBuiltIn(channel, sim, options);
}

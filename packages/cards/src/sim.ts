import type { ApduChannel } from '@acr3901/types';
import { type Sim, sim } from './cards/sim.js';
import type { ReadOptions } from './driver.js';
import { named, readWith } from './recognise.js';

export type { ApduChannel } from '@acr3901/types';
export type { Sim } from './cards/sim.js';
export type { Progress, ReadOptions } from './driver.js';

/** `readCard` for a SIM alone. Any other card is `UNKNOWN_CARD`. */
export function readSim(channel: ApduChannel, options?: ReadOptions): Promise<Sim> {
  return readWith(channel, [named(sim)], options);
}

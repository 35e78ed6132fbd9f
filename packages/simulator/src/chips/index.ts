export { memoryChip, restoreChip, type SimulatedChip } from './chip.js';
export { CHIP_MODELS, type ChipModel } from './models.js';
export type { ChipOptions } from './options.js';

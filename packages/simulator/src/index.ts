export type { CardFunction, SavedCard, SimulatedCard } from './card.js';
export { CARD_NAMES, type CardName, createCard } from './catalogue.js';
export {
  CHIP_MODELS,
  type ChipModel,
  type ChipOptions,
  memoryChip,
  type SimulatedChip,
} from './chips/index.js';
export type { Fault } from './faults.js';
export { type IsoCardOptions, isoCard } from './iso/card.js';
export type { IsoFile } from './iso/files.js';
export type { SavedSimulator } from './saved.js';
export { type RestoreOptions, SimulatedReader, type SimulatorOptions } from './simulated-reader.js';
export type { LineOptions } from './usb/card-line.js';
export type { UsbLevel } from './usb/descriptors.js';

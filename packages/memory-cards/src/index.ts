export { suggestModels } from './atr.js';
export type { ErrorCounter } from './codes.js';
export type { Fuse } from './drivers/at88sc10x.js';
export type { Cipher } from './drivers/zoned-authentication.js';
export type { ZoneAccess } from './drivers/zoned-chip.js';
export type { Change, Dump, RestorePlan } from './image.js';
export {
  MEMORY_CARD_MODELS,
  type MemoryCardModel,
  type MemoryMap,
  memoryMap,
  type Region,
  type RegionKind,
} from './models.js';
export { type MemoryCard, type OpenOptions, openMemoryCard } from './open.js';
export type {
  CodeOptions,
  ConsentOptions,
  ImageOptions,
  Password,
  PasswordName,
  Progress,
  ProgressOptions,
} from './options.js';

export { suggestModels } from './atr.js';
export type { BaseCard, HeaderCalls } from './card.js';
export type { CodeCalls, ErrorCounter } from './codes.js';
export type { MemoryDraft } from './draft.js';
export type { At88sc10xCard, FuseResult, ZoneKey } from './drivers/at88sc10x.js';
export type { EraseResult } from './drivers/erasable.js';
export type { I2cCard } from './drivers/i2c.js';
export type {
  AuthenticatingPrepaidCard,
  ChallengeOptions,
  PrepaidCard,
  WriteByteOptions,
} from './drivers/prepaid.js';
export type { CodeCard, ProtectedCard } from './drivers/protected.js';
export type { Sle4404Card } from './drivers/sle4404.js';
export type { FuseWrite, ZonedCard } from './drivers/zoned.js';
export type { AuthenticationCalls, Cipher, CipherResult } from './drivers/zoned-authentication.js';
export type { ZoneAccess } from './drivers/zoned-chip.js';
export { MAX_DUMP_FILE_SIZE, type ParseDumpOptions, parseDump } from './dump-file.js';
export { type FormatMemoryOptions, formatMemory } from './dump-format.js';
export { MemoryEditor } from './editor.js';
export type { Change, Dump, RestorePlan } from './image.js';
export { inspectMemoryCard, type MemoryCardState } from './inspect.js';
export {
  type ApplicationZone,
  canHideData,
  type Fuse,
  type MemoryCardModel,
  type MemoryMap,
  type Region,
  type RegionKind,
  regionsIn,
  type Span,
} from './map.js';
export { MEMORY_CARD_MODELS, memoryMap } from './models.js';
export {
  type MemoryCard,
  type MemoryCardDrivers,
  type OpenOptions,
  openMemoryCard,
} from './open.js';
export type {
  BytesOrHex,
  CodeOptions,
  ConsentOptions,
  ForceOptions,
  ImageOptions,
  Password,
  PasswordName,
  Progress,
  ProgressOptions,
} from './options.js';
export { rehearse } from './rehearse.js';
export { parseAddress, parseWriteData } from './user-input.js';

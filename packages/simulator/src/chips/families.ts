import { at24c } from './at24c.js';
import { at88sc102 } from './at88sc102.js';
import { AT88SC101, AT88SC102, AT88SC1003 } from './at88sc102-maps.js';
import type { Chip } from './firmware.js';
import type { ChipModel } from './models.js';
import type { ChipValidator } from './options.js';
import { secureMemory } from './secure-memory.js';
import { AT88SC153, AT88SC1608 } from './secure-memory-maps.js';
import { sle4404 } from './sle4404.js';
import { sle4428 } from './sle4428.js';
import { sle4436 } from './sle4436.js';
import { sle4442 } from './sle4442.js';

/** How to build each model. An SLE55xx behaves as the SLE44xx that it replaces. */
export const BUILDERS: Record<ChipModel, (options: ChipValidator) => Chip> = {
  AT24C01: (options) => at24c(128, 8, options),
  AT24C02: (options) => at24c(256, 8, options),
  AT24C04: (options) => at24c(512, 16, options),
  AT24C08: (options) => at24c(1024, 16, options),
  AT24C16: (options) => at24c(2048, 16, options),
  AT24C32: (options) => at24c(4096, 32, options),
  AT24C64: (options) => at24c(8192, 32, options),
  AT24C128: (options) => at24c(16384, 64, options),
  AT24C256: (options) => at24c(32768, 64, options),
  AT24C512: (options) => at24c(65536, 128, options),
  AT24C1024: (options) => at24c(131072, 256, options),
  AT88SC153: (options) => secureMemory(AT88SC153, options),
  AT88SC1608: (options) => secureMemory(AT88SC1608, options),
  SLE4418: (options) => sle4428(false, options),
  SLE4428: (options) => sle4428(true, options),
  SLE5518: (options) => sle4428(false, options),
  SLE5528: (options) => sle4428(true, options),
  SLE4432: (options) => sle4442(false, options),
  SLE4442: (options) => sle4442(true, options),
  SLE5532: (options) => sle4442(false, options),
  SLE5542: (options) => sle4442(true, options),
  SLE4406: (options) => sle4436([], options),
  SLE4436: (options) => sle4436([0x00, 0x01], options),
  SLE5536: (options) => sle4436([0x00, 0x01, 0x80, 0x81], options),
  SLE6636: (options) => sle4436([0x00, 0x01, 0x80, 0x81], options),
  SLE4404: sle4404,
  AT88SC101: (options) => at88sc102(AT88SC101, options),
  AT88SC102: (options) => at88sc102(AT88SC102, options),
  AT88SC1003: (options) => at88sc102(AT88SC1003, options),
};

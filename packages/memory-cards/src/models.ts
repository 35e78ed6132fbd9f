import { Acr3901Error } from '@acr3901/types';
import * as layout from './layouts.js';
import type { ChipMap, MemoryCardModel, MemoryMap } from './map.js';

const LAYOUTS: Record<MemoryCardModel, () => layout.Layout> = {
  AT24C01: () => layout.i2c(128, 8),
  AT24C02: () => layout.i2c(256, 8),
  AT24C04: () => layout.i2c(512, 16),
  AT24C08: () => layout.i2c(1024, 16),
  AT24C16: () => layout.i2c(2048, 16),
  AT24C32: () => layout.i2c(4096, 32),
  AT24C64: () => layout.i2c(8192, 32),
  AT24C128: () => layout.i2c(16384, 64),
  AT24C256: () => layout.i2c(32768, 64),
  AT24C512: () => layout.i2c(65536, 128),
  // The chip's page is 256 bytes, but the reader stops at 128.
  AT24C1024: () => layout.i2c(131072, 128),
  AT88SC153: layout.at88sc153,
  AT88SC1608: layout.at88sc1608,
  SLE4418: layout.sle4418,
  SLE4428: layout.sle4428,
  SLE5518: layout.sle4418,
  SLE5528: layout.sle4428,
  SLE4432: layout.sle4432,
  SLE4442: layout.sle4442,
  SLE5532: layout.sle4432,
  SLE5542: layout.sle4442,
  SLE4406: layout.prepaid,
  SLE4436: () => layout.prepaid('backup', 'authentication'),
  SLE5536: () => layout.prepaid('backup', 'authentication', 'chaining'),
  SLE6636: () => layout.prepaid('backup', 'authentication', 'chaining'),
  SLE4404: layout.sle4404,
  AT88SC101: layout.at88sc101,
  AT88SC102: layout.at88sc102,
  AT88SC1003: layout.at88sc1003,
};

/** Every model that `openMemoryCard` takes, in the order of the reader's card types. */
export const MEMORY_CARD_MODELS = Object.keys(LAYOUTS) as readonly MemoryCardModel[];

/**
 * What a model holds where. Each call gives a copy of its own.
 * @example memoryMap('SLE4442').regions.find(({ kind }) => kind === 'data')?.address // 32
 */
export function memoryMap(model: MemoryCardModel): MemoryMap {
  return chipMap(model);
}

export function chipMap(model: MemoryCardModel): ChipMap {
  if (typeof model === 'string' && Object.hasOwn(LAYOUTS, model)) {
    return { model, ...LAYOUTS[model]() };
  }
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `Unknown memory card model. Use one of ${MEMORY_CARD_MODELS.join(', ')}.`,
  );
}

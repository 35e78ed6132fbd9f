import { Acr3901Error } from '@acr3901/types';
import { checkRange, exactBytes } from './arguments.js';
import type { Chip } from './chip.js';
import { requireConsent } from './consent.js';
import { type Dump, dump, planRestore, type RestorePlan, restore } from './image.js';
import type { MemoryCardModel, MemoryMap } from './map.js';
import { memoryMap } from './models.js';
import type {
  BytesOrHex,
  ConsentOptions,
  ForceOptions,
  ImageOptions,
  ProgressOptions,
} from './options.js';
import { readChecked } from './read.js';
import { blockOf, writeChecked } from './write.js';

/** What every model can do. */
export interface BaseCard {
  readonly model: MemoryCardModel;
  readonly size: number;
  readonly map: MemoryMap;
  /** Refuses, unless forced, a range in a zone that may be closed to reading. */
  read(
    address: number,
    length: number,
    options?: ProgressOptions & ForceOptions,
  ): Promise<Uint8Array>;
  /** Writes data cells and reads them back. If it stops, the error has `address` and `written`. */
  write(address: number, data: BytesOrHex, options?: ConsentOptions): Promise<void>;
  /** Reads the whole card without its codes. Refuses, unless forced, if a zone may be closed to reading. */
  dump(options?: ImageOptions): Promise<Dump>;
  /** What `restore` would do. Writes nothing. */
  planRestore(image: BytesOrHex, options?: ImageOptions): Promise<RestorePlan>;
  /** Writes the data cells in which the card differs from the image, and tells what it did. */
  restore(image: BytesOrHex, options?: ImageOptions & ConsentOptions): Promise<RestorePlan>;
}

/** The call of a card that has a header in its main memory. */
export interface HeaderCalls {
  /** Writes cells of kind `header`. Needs consent. */
  writeHeader(address: number, data: BytesOrHex, options?: ConsentOptions): Promise<void>;
}

export function baseCard(chip: Chip): BaseCard {
  const { runner, map } = chip;
  const withImage =
    (work: typeof restore): BaseCard['restore'] =>
    async (input, options) => {
      if (map.family === 'prepaid') {
        throw new Acr3901Error(
          'INVALID_ARGUMENT',
          `An ${map.model} cannot be restored: any write to it spends value.`,
        );
      }
      const image = exactBytes(`image of an ${map.model}`, input, map.size);
      return runner.run(options, (op) => work(op, chip, image));
    };
  return {
    model: map.model,
    size: map.size,
    // A copy, so that no caller can edit the map that guards the card.
    map: memoryMap(map.model),
    async read(address, length, options) {
      checkRange(address, length, map.size);
      return runner.run(options, (op) => readChecked(op, chip, { address, length }));
    },
    async write(address, data, options) {
      const block = blockOf(chip, 'data', address, data);
      return runner.run(options, (op) => writeChecked(op, chip, block));
    },
    dump: (options) => runner.run(options, (op) => dump(op, chip)),
    planRestore: withImage(planRestore),
    restore: withImage(restore),
  };
}

export function headerCalls(chip: Chip): HeaderCalls {
  return {
    async writeHeader(address, data, options) {
      const block = blockOf(chip, 'header', address, data);
      requireConsent(options, 'Readers may reject a card for good once its header has changed.');
      return chip.runner.run(options, (op) => writeChecked(op, chip, block));
    },
  };
}

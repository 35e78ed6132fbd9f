import { Acr3901Error } from '@acr3901/types';
import { type Area, readSpan } from './area.js';
import type { Chip } from './chip.js';
import { type Dump, dump, planRestore, type RestorePlan, restore } from './image.js';
import type { MemoryCardModel, MemoryMap } from './map.js';
import { memoryMap } from './models.js';
import type { BytesOrHex, ConsentOptions, ImageOptions, ProgressOptions } from './options.js';
import { checkRange, exactBytes, needConsent } from './refusals.js';
import type { Session } from './session.js';
import { blockOf, writeChecked } from './write.js';

/** What every model can do. */
export interface BaseCard {
  readonly model: MemoryCardModel;
  readonly size: number;
  readonly map: MemoryMap;
  /** A zone that is closed to reading gives filler and no error, as the chip does. */
  read(address: number, length: number, options?: ProgressOptions): Promise<Uint8Array>;
  /** Writes data cells and reads them back. If it stops, the error has `address` and `written`. */
  write(address: number, data: BytesOrHex, options?: ConsentOptions): Promise<void>;
  /** Reads the whole card without its codes. Refuses, unless forced, if a zone may be filler. */
  dump(options?: ImageOptions): Promise<Dump>;
  /** What `restore` would do. Writes nothing. */
  planRestore(image: BytesOrHex, options?: ImageOptions): Promise<RestorePlan>;
  /** Writes the data cells in which the card differs from the image, and tells what it did. */
  restore(image: BytesOrHex, options?: ImageOptions & ConsentOptions): Promise<RestorePlan>;
}

export interface HeaderCalls {
  /** Writes cells of kind `header`. Needs consent. */
  writeHeader(address: number, data: BytesOrHex, options?: ConsentOptions): Promise<void>;
}

export function readCall(session: Session, area: Area, size: number): BaseCard['read'] {
  return async (address, length, options) => {
    checkRange(address, length, size);
    return session.run(options, (op) =>
      readSpan(op, area, { address, length }, (end) =>
        op.report({ phase: 'read', done: end - address, total: length }),
      ),
    );
  };
}

export function baseCard(chip: Chip): BaseCard {
  const { session, map } = chip;
  const withImage =
    (work: typeof restore): BaseCard['restore'] =>
    async (input, options) => {
      if (map.type === 7) {
        throw new Acr3901Error(
          'INVALID_ARGUMENT',
          `An ${map.model} cannot be restored: any write to it spends value.`,
        );
      }
      const image = exactBytes(`image of an ${map.model}`, input, map.size);
      return session.run(options, (op) => work(op, chip, image));
    };
  return {
    model: map.model,
    size: map.size,
    // A copy, so that no caller can edit the map that guards the card.
    map: memoryMap(map.model),
    read: readCall(session, chip.area, map.size),
    async write(address, data, options) {
      const block = blockOf(chip, 'data', address, data);
      return session.run(options, (op) => writeChecked(op, chip, block));
    },
    dump: (options) => session.run(options, (op) => dump(op, chip)),
    planRestore: withImage(planRestore),
    restore: withImage(restore),
  };
}

export function headerCalls(chip: Chip): HeaderCalls {
  return {
    async writeHeader(address, data, options) {
      const block = blockOf(chip, 'header', address, data);
      needConsent(options, 'Readers may reject a card for good once its header has changed.');
      return chip.session.run(options, (op) => writeChecked(op, chip, block));
    },
  };
}

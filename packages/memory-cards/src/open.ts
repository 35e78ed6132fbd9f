import { toBytes } from '@acr3901/codec';
import type { ApduChannel, CallOptions } from '@acr3901/types';
import { invalid } from './arguments.js';
import { checkAtr, suggestModels } from './atr.js';
import type { BaseCard } from './card.js';
import { type At88sc10xCard, at88sc10xCard } from './drivers/at88sc10x.js';
import { checkPageSize, type I2cCard, i2cCard } from './drivers/i2c.js';
import { checkAddressBytes } from './drivers/i2c-checks.js';
import {
  type AuthenticatingPrepaidCard,
  type PrepaidCard,
  prepaidCard,
} from './drivers/prepaid.js';
import { type CodeCard, type ProtectedCard, protectedCard } from './drivers/protected.js';
import { checkHidesCode } from './drivers/protected-checks.js';
import { type Sle4404Card, sle4404Card } from './drivers/sle4404.js';
import { type ZonedCard, zonedCard } from './drivers/zoned.js';
import type { ChipMap, MemoryCardModel } from './map.js';
import { chipMap } from './models.js';
import type { Operation } from './operation.js';
import { Runner } from './runner.js';

/** The calls of each model. */
export type MemoryCardDrivers = Record<Extract<MemoryCardModel, `AT24C${string}`>, I2cCard> &
  Record<'AT88SC153' | 'AT88SC1608', ZonedCard> &
  Record<'SLE4418' | 'SLE5518' | 'SLE4432' | 'SLE5532', ProtectedCard> &
  Record<'SLE4428' | 'SLE5528' | 'SLE4442' | 'SLE5542', CodeCard> &
  Record<'SLE4406', PrepaidCard> &
  Record<'SLE4436' | 'SLE5536' | 'SLE6636', AuthenticatingPrepaidCard> &
  Record<'SLE4404', Sle4404Card> &
  Record<'AT88SC101' | 'AT88SC102' | 'AT88SC1003', At88sc10xCard>;

/** The driver of a model. Narrow the union of all by `model`, or as in `'presentCode' in card`. */
export type MemoryCard<Model extends MemoryCardModel = MemoryCardModel> = {
  [M in Model]: MemoryCardDrivers[M] & { readonly model: M };
}[Model];

/** Options of `openMemoryCard`. */
export interface OpenOptions extends CallOptions {
  /** Trusts the model: neither the ATR nor the chip is checked against it, now or later. */
  force?: boolean;
  /** The largest page to write an I2C chip by: 8, 16, 32, 64 or 128. A chip with smaller pages is found out. */
  pageSize?: number;
}

interface Family {
  /** With `trusted`, the driver makes no checks of the model. */
  driver(runner: Runner, map: ChipMap, trusted: boolean): BaseCard;
  /** Refuses a chip that shows itself to be another model. */
  checkModel?(op: Operation, map: ChipMap): Promise<void>;
}

const FAMILIES: Record<ChipMap['family'], Family> = {
  i2c: { driver: i2cCard, checkModel: checkAddressBytes },
  zoned: { driver: zonedCard },
  protected: { driver: protectedCard, checkModel: checkHidesCode },
  prepaid: { driver: prepaidCard },
  sle4404: { driver: sle4404Card },
  at88sc10x: { driver: at88sc10xCard },
};

/**
 * Selects the card type and gives the model's driver. A model that the ATR or the chip itself speaks
 * against is refused with `INVALID_ARGUMENT`, unless forced.
 * @example
 * const card = await openMemoryCard(await reader.connect({ memoryCard: true }), 'SLE4442');
 * const bytes = await card.read(0x20, 16);
 */
export async function openMemoryCard<Model extends MemoryCardModel>(
  channel: ApduChannel,
  model: Model,
  options?: OpenOptions,
): Promise<MemoryCard<Model>> {
  const map = chipMap(model);
  if (typeof channel?.exchange !== 'function') throw invalid('The channel has no exchange method.');
  if (!map.i2c && options?.pageSize !== undefined) {
    throw invalid(`The page size can be set on I2C chips only, not on an ${model}.`);
  }
  const pageSize = map.i2c && checkPageSize(options?.pageSize ?? map.pageSize);
  const forced = options?.force === true;
  const atr = toBytes(channel.atr ?? '');
  if (!forced) checkAtr(atr, model);

  const { driver, checkModel } = FAMILIES[map.family];
  const runner = new Runner(channel, { type: map.type, pageSize });
  await runner.run(options, async (op) => {
    if (!forced) await checkModel?.(op, map);
    await op.ensureSelected();
  });
  // No command tells these chips apart, but the ATR may.
  const identified = map.family === 'at88sc10x' && suggestModels(atr).includes(model);
  const card = driver(runner, map, forced || identified);
  // The tag keeps Vue from wrapping the driver, which an editor knows by its identity.
  Object.defineProperty(card, Symbol.toStringTag, { value: 'MemoryCard' });
  return card as MemoryCard<Model>;
}

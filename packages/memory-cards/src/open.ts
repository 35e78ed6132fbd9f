import { toBytes } from '@acr3901/codec';
import type { ApduChannel, CallOptions } from '@acr3901/types';
import { checkAtr } from './atr.js';
import type { BaseCard } from './card.js';
import { type At88sc10xCard, at88sc10xCard } from './drivers/at88sc10x.js';
import { checkPageSize, type I2cCard, i2cCard } from './drivers/i2c.js';
import {
  type AuthenticatingPrepaidCard,
  type PrepaidCard,
  prepaidCard,
} from './drivers/prepaid.js';
import { type CodeCard, type ProtectedCard, protectedCard } from './drivers/protected.js';
import { type Sle4404Card, sle4404Card } from './drivers/sle4404.js';
import { type ZonedCard, zonedCard } from './drivers/zoned.js';
import type { MemoryCardModel, MemoryMap } from './map.js';
import { memoryMap } from './models.js';
import type { ForceOptions } from './options.js';
import { invalid } from './refusals.js';
import { Session } from './session.js';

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

export interface OpenOptions extends CallOptions, ForceOptions {
  /** For I2C chips whose maker uses another page than the usual one: 8, 16, 32, 64 or 128. */
  pageSize?: number;
}

function driverFor(session: Session, map: MemoryMap): BaseCard {
  if (map.type <= 4) return zonedCard(session, map);
  if (map.type <= 6) return protectedCard(session, map);
  if (map.type === 7) return prepaidCard(session, map);
  return map.type === 8 ? sle4404Card(session, map) : at88sc10xCard(session, map);
}

/**
 * Selects the card type and gives the model's driver. A model that the channel's ATR speaks
 * against is refused unless forced; the card itself is never probed.
 * @example
 * const card = await openMemoryCard(await reader.connect({ memoryCard: true }), 'SLE4442');
 * const bytes = await card.read(0x20, 16);
 */
export async function openMemoryCard<Model extends MemoryCardModel>(
  channel: ApduChannel,
  model: Model,
  options?: OpenOptions,
): Promise<MemoryCard<Model>> {
  const map = memoryMap(model);
  if (typeof channel?.exchange !== 'function') throw invalid('The channel has no exchange method.');
  if (map.type > 2 && options?.pageSize !== undefined) {
    throw invalid(`The page size can be set on I2C chips only, not on an ${model}.`);
  }
  if (channel.atr && options?.force !== true) checkAtr(toBytes(channel.atr), model);

  const paged =
    map.type <= 2
      ? { type: map.type, pageSize: checkPageSize(options?.pageSize ?? map.pageSize ?? 8) }
      : undefined;
  const session = new Session(channel, paged ?? { type: map.type });
  await session.run(options, (op) => op.select());
  const card = paged ? i2cCard(session, map, paged) : driverFor(session, map);
  // The tag keeps Vue from wrapping the driver, which an editor knows by its identity.
  Object.defineProperty(card, Symbol.toStringTag, { value: 'MemoryCard' });
  return card as MemoryCard<Model>;
}

import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { CARD_DRIVERS, type CardData, type CardType } from './built-in.js';
import type { CardDriver, ReadOptions } from './card-driver.js';
import { Prober } from './prober.js';
import { isMemoryCard, readWith, withoutGuess, withSecretTransaction } from './recognise.js';

/** What `readCard` gives when it has these drivers beside its own. */
export type CardDataWith<Own extends CardDriver> = CardData | Awaited<ReturnType<Own['read']>>;

export interface IdentifyCardOptions<Own extends CardDriver = never> extends CallOptions {
  /** Drivers for cards of your own. They come before the built-in ones. */
  drivers?: readonly Own[];
}

export interface ReadCardOptions<Own extends CardDriver = never, Type = CardType | Own['type']>
  extends IdentifyCardOptions<Own>,
    ReadOptions {
  /** Skips recognition. A card of another type is `UNKNOWN_CARD`. */
  type?: Type;
}

/**
 * The type of a card, or `undefined` for an unknown or a memory card. It only selects and reads,
 * and sends nothing if the ATR settles the matter.
 * @example if ((await identifyCard(card)) === 'tachograph') await downloadTachograph(card);
 */
export function identifyCard<Own extends CardDriver = never>(
  channel: ApduChannel,
  options: IdentifyCardOptions<Own> = {},
): Promise<CardType | Own['type'] | undefined> {
  return withSecretTransaction(channel, options, async (card) => {
    if (isMemoryCard(card)) return undefined;
    const prober = new Prober(card);
    for (const drivers of [options.drivers ?? [], CARD_DRIVERS] as (readonly CardDriver[])[]) {
      const driver = prober.guessing(drivers, 'yes') ?? (await prober.find(drivers))?.driver;
      if (driver) return driver.type;
    }
    prober.throwIfDamaged();
    return undefined;
  });
}

/**
 * Recognises a card and reads what it shows without a PIN. It writes nothing and spends nothing.
 * @example
 * const data = await readCard(card, { photo: true });
 * if (data.type === 'thai-id') console.log(data.givenNames, data.birthDate);
 */
export function readCard<
  Own extends CardDriver = never,
  Type extends CardType | Own['type'] = CardType | Own['type'],
>(
  channel: ApduChannel,
  options?: ReadCardOptions<Own, Type>,
): Promise<Extract<CardDataWith<Own>, { type: Type }>>;
export async function readCard(
  channel: ApduChannel,
  options: ReadCardOptions<CardDriver> = {},
): Promise<{ type: string }> {
  if (options.type === undefined) return readWith(channel, CARD_DRIVERS, options, options.drivers);
  const drivers: CardDriver[] = [...(options.drivers ?? []), ...CARD_DRIVERS];

  const driver = drivers.find(({ type }) => type === options.type);
  if (driver) return readWith(channel, [withoutGuess(driver)], options);
  throw new Acr3901Error('INVALID_ARGUMENT', `There is no card type "${options.type}".`, {
    remedy: `Use one of ${drivers.map(({ type }) => type).join(', ')}.`,
  });
}

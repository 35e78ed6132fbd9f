import type { ApduChannel } from '@acr3901/types';
import type { CardData } from './built-in.js';
import type { CardDriver, ReadOptions } from './card-driver.js';
import { readWith, withoutGuess } from './recognise.js';

/** Reads for a card's own subpath. A driver that `CARD_DRIVERS` does not list fails to compile here. */
export function readBuiltIn<Data extends CardData>(
  channel: ApduChannel,
  driver: CardDriver<Data>,
  options?: ReadOptions,
): Promise<Data> {
  return readWith(channel, [withoutGuess(driver)], options);
}

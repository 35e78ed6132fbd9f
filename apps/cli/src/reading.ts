import { CARD_TYPES, type CardData, type CardType } from '@acr3901/cards';
import { type Command, Option } from 'commander';

/** What `read` and `serve` let the user choose about a reading. */
export interface ReadingFlags {
  type?: CardType;
  nationalNumber?: boolean;
  emvTransaction?: boolean;
}

export const addReadingOptions = (command: Command): Command =>
  command
    .addOption(new Option('--type <type>', 'skip recognition').choices(CARD_TYPES))
    .option('--no-national-number', "leave out a Belgian card's national number");

/** Only these flags, as options of `readCard`. */
export const readOptions = ({
  type,
  nationalNumber,
  emvTransaction,
}: ReadingFlags): ReadingFlags => ({ type, nationalNumber, emvTransaction });

export const photoOf = (data?: CardData): Uint8Array | undefined =>
  data && 'photo' in data ? data.photo : undefined;

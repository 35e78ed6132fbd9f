import { CARD_DRIVERS, type CardData } from './built-in.js';
import type { CardDisplay, CardDriver, Person } from './card-driver.js';
import { joinWords, omitEmpty } from './fields.js';

export interface DisplayOptions {
  /** Drivers of your own, whose `display` then applies to their results. */
  drivers?: readonly CardDriver[];
}

export const displayOf = (
  type: string,
  { drivers = [] }: DisplayOptions,
): CardDisplay<{ type: string }> | undefined =>
  [...drivers, ...CARD_DRIVERS].find((driver) => driver.type === type)?.display;

/**
 * The holder in one shape, whatever the card, or `undefined` if the card names nobody. A result of
 * your own driver counts if it uses the same property names.
 * @example console.log(toPerson(await readCard(card))?.fullName);
 */
export function toPerson<Data extends { type: string } = CardData>(
  data: Data | undefined,
  options: DisplayOptions = {},
): Person | undefined {
  if (!data) return undefined;
  const display = displayOf(data.type, options);
  const values: Partial<Person> & { type: string } = { ...data, ...display?.person?.(data) };
  const fullName = values.fullName || joinWords(values.givenNames, values.surname);
  if (!fullName) return undefined;
  const lines = values.addressLines?.filter(Boolean);
  return omitEmpty({
    fullName,
    givenNames: values.givenNames,
    surname: values.surname,
    birthDate: values.birthDate,
    sex: values.sex,
    personalNumber: values.personalNumber,
    documentNumber: values.documentNumber,
    expiryDate: values.expiryDate ?? display?.validUntil?.(data),
    issuingCountry: values.issuingCountry,
    addressLines: lines?.length ? lines : undefined,
    photo: values.photo,
  });
}

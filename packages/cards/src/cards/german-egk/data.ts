import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';
import { joinWords } from '../../fields.js';

export interface GermanPlace {
  postalCode?: string;
  city?: string;
  /** As on vehicles, such as `D`. */
  country?: string;
}

export interface GermanAddress extends GermanPlace {
  street?: string;
  houseNumber?: string;
  addition?: string;
}

export interface GermanPostBox extends GermanPlace {
  number?: string;
}

export interface GermanInsurer {
  id?: string;
  name?: string;
  country?: string;
}

/** A German health insurance card (elektronische Gesundheitskarte). */
export interface GermanEgk {
  type: 'german-egk';
  personalNumber?: string;
  title?: string;
  givenNames?: string;
  /** Such as `Freifrau`. */
  nameSuffix?: string;
  /** Such as `von`. */
  namePrefix?: string;
  surname?: string;
  birthDate?: string;
  sex?: Sex;
  address?: GermanAddress;
  postBox?: GermanPostBox;
  insurer?: GermanInsurer;
  /** `1` is a member, `3` family, and `5` a pensioner. */
  insuredType?: string;
  coverageStart?: string;
  coverageEnd?: string;
}

function addressLines({ address, postBox = {} }: GermanEgk): string[] {
  const { postalCode, city, country = 'D' } = address ?? postBox;
  const delivery = address
    ? [joinWords(address.street, address.houseNumber), address.addition ?? '']
    : [postBox.number ? `Postfach ${postBox.number}` : ''];
  return [...delivery, joinWords(postalCode, city), country === 'D' ? '' : country];
}

export const display: CardDisplay<GermanEgk> = {
  title: 'German health card (eGK)',
  fields: {
    'insurer.name': { label: 'Insurer' },
    'insurer.id': { label: 'Insurer number' },
    'insurer.country': { label: "Insurer's country code", technical: true },
    insuredType: {
      label: 'Insured as',
      words: { 1: 'member', 3: 'family member', 5: 'pensioner' },
    },
    coverageStart: { label: 'Covered from' },
    coverageEnd: { label: 'Covered until' },
  },
  person: (data) => ({
    surname: joinWords(data.nameSuffix, data.namePrefix, data.surname),
    issuingCountry: 'DE',
    addressLines: addressLines(data),
  }),
  validUntil: ({ coverageEnd }) => coverageEnd,
};

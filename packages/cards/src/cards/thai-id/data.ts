import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';
import { joinWords } from '../../fields.js';

export interface ThaiName {
  title?: string;
  givenNames?: string;
  middleName?: string;
  surname?: string;
}

/** Each part carries its own Thai prefix. */
export interface ThaiAddress {
  houseNumber?: string;
  village?: string;
  alley?: string;
  lane?: string;
  street?: string;
  subdistrict?: string;
  district?: string;
  province?: string;
}

/** A Thai national ID card. Dates are Gregorian. */
export interface ThaiId extends ThaiName {
  type: 'thai-id';
  personalNumber?: string;
  latinName?: ThaiName;
  birthDate?: string;
  sex?: Sex;
  address?: ThaiAddress;
  documentNumber?: string;
  issuer?: string;
  issueDate?: string;
  expiryDate?: string;
  /** Stands in place of `expiryDate` on a card that is valid for life. */
  lifetime?: true;
  /** A JPEG, with the option `photo`. */
  photo?: Uint8Array;
}

export const display: CardDisplay<ThaiId> = {
  title: 'Thai national ID card',
  fields: {
    latinName: { label: 'Name in Latin letters' },
    lifetime: { label: 'Valid for life' },
  },
  person: ({ givenNames, middleName, address = {} }) => ({
    givenNames: joinWords(givenNames, middleName),
    issuingCountry: 'TH',
    addressLines: [
      joinWords(address.houseNumber, address.village, address.alley, address.lane, address.street),
      joinWords(address.subdistrict, address.district),
      address.province ?? '',
    ],
  }),
};

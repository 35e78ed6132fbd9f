import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';
import { joinWords } from '../../fields.js';

export interface BelgianAddress {
  /** With the house number. */
  street?: string;
  postalCode?: string;
  city?: string;
}

/** A Belgian eID, Kids-ID or foreigner's card. */
export interface BelgianId {
  type: 'belgian-id';
  /** The national number. The option `nationalNumber: false` leaves it out. */
  personalNumber?: string;
  /** Of nobility. */
  title?: string;
  givenNames?: string;
  thirdInitial?: string;
  surname?: string;
  birthDate?: string;
  birthPlace?: string;
  sex?: Sex;
  /** A word in the card's language. */
  nationality?: string;
  address?: BelgianAddress;
  documentNumber?: string;
  /** 1 is a citizen's card, 6 a child's, and 11 or more a foreigner's. */
  documentType?: number;
  specialStatus?: number;
  chipNumber?: string;
  issuer?: string;
  issueDate?: string;
  expiryDate?: string;
  /** A JPEG, with the option `photo`. */
  photo?: Uint8Array;
}

const DOCUMENT_TYPES = {
  1: 'Belgian citizen',
  6: 'Kids-ID',
  11: 'Residence card A',
  12: 'Residence card B',
  13: 'Residence card C',
  14: 'Residence card D',
  15: 'Residence card E',
  16: 'Residence card E+',
  17: 'Residence card F',
  18: 'Residence card F+',
  19: 'European Blue Card (H)',
  20: 'Residence card I',
  21: 'Residence card J',
  22: 'Residence card M',
  23: 'Residence card N',
  31: 'Residence card EU',
  32: 'Residence card EU+',
};

const SPECIAL_STATUSES = {
  0: 'none',
  1: 'white cane',
  2: 'extended minority',
  3: 'white cane, extended minority',
  4: 'yellow cane',
  5: 'yellow cane, extended minority',
};

export const display: CardDisplay<BelgianId> = {
  title: 'Belgian identity card',
  fields: {
    documentType: { words: DOCUMENT_TYPES },
    specialStatus: { words: SPECIAL_STATUSES },
    chipNumber: { technical: true },
  },
  person: ({ address = {} }) => ({
    issuingCountry: 'BE',
    addressLines: [address.street ?? '', joinWords(address.postalCode, address.city)],
  }),
};

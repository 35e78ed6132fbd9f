import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';

export interface BelgianAddress {
  /** With the house number. */
  street?: string;
  postalCode?: string;
  city?: string;
}

/** A Belgian eID, Kids-ID or foreigner's card. */
export interface BelgianId {
  type: 'belgian-id';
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

export const display: CardDisplay<BelgianId> = {
  title: 'Belgian identity card',
};

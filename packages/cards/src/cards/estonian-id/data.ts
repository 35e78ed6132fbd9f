import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';

/** An Estonian ID card, digital ID or residence permit, issued since 2018. */
export interface EstonianId {
  type: 'estonian-id';
  personalNumber?: string;
  givenNames?: string;
  surname?: string;
  birthDate?: string;
  birthPlace?: string;
  sex?: Sex;
  nationality?: string;
  documentNumber?: string;
  expiryDate?: string;
}

export const display: CardDisplay<EstonianId> = {
  title: 'Estonian identity card',
  person: () => ({ issuingCountry: 'EE' }),
};

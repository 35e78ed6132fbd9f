import type { CardDisplay } from '../../card-driver.js';

/** A European tachograph card. Only a driver's has more than its kind and generation. */
export interface Tachograph {
  type: 'tachograph';
  cardKind?: 'driver' | 'workshop' | 'control' | 'company';
  generation: 1 | 2;
  givenNames?: string;
  surname?: string;
  birthDate?: string;
  language?: string;
  licenceNumber?: string;
  documentNumber?: string;
  /** ISO 3166 alpha-2. */
  issuingCountry?: string;
  issuingAuthority?: string;
  issueDate?: string;
  validFromDate?: string;
  expiryDate?: string;
  lastDownloadDate?: string;
}

export const display: CardDisplay<Tachograph> = {
  title: 'Tachograph card',
  fields: {
    cardKind: { label: 'Kind of card' },
    lastDownloadDate: { label: 'Last download' },
    validFromDate: { label: 'Valid from' },
  },
};

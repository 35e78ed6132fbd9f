import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';

export interface ItalianAddress {
  street?: string;
  /** A cadastral code. */
  cityCode?: string;
}

/** An Italian health card with a chip (TS-CNS), or another CNS. */
export interface ItalianCns {
  type: 'italian-cns';
  /** The codice fiscale. */
  personalNumber?: string;
  givenNames?: string;
  surname?: string;
  birthDate?: string;
  /** A cadastral code. */
  birthPlaceCode?: string;
  sex?: Sex;
  nationality?: string;
  address?: ItalianAddress;
  /** A code. */
  issuer?: string;
  issueDate?: string;
  expiryDate?: string;
}

export const display: CardDisplay<ItalianCns> = {
  title: 'Italian health card (TS-CNS)',
  fields: {
    birthPlaceCode: { label: 'Place of birth (cadastral code)', technical: true },
    'address.street': { label: 'Address' },
    'address.cityCode': { label: 'Place of residence (cadastral code)', technical: true },
    issuer: { label: 'Issuer code', technical: true },
  },
  person: ({ address = {} }) => ({ issuingCountry: 'IT', addressLines: [address.street ?? ''] }),
};

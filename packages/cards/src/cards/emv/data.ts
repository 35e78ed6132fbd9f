import type { CardDisplay } from '../../card-driver.js';

export interface EmvApplication {
  aid: string;
  label?: string;
  /** Such as `visa` or `mastercard`. */
  scheme?: string;
}

/** A payment card. Some show their number and expiry only with the option `emvTransaction`. */
export interface Emv {
  type: 'emv';
  /** In the card's order of preference. */
  applications: EmvApplication[];
  /** With `*` for every digit but the last four. */
  maskedNumber?: string;
  expiryDate?: string;
}

const BRANDS = {
  visa: 'Visa',
  mastercard: 'Mastercard',
  amex: 'American Express',
  jcb: 'JCB',
  discover: 'Discover',
  unionpay: 'UnionPay',
  interac: 'Interac',
  cb: 'Cartes Bancaires',
  rupay: 'RuPay',
  mir: 'Mir',
};

export const display: CardDisplay<Emv> = {
  title: 'Payment card',
  fields: {
    applications: { label: 'Application' },
    'applications.aid': { label: 'Identifier', technical: true },
    'applications.label': { label: 'Name' },
    'applications.scheme': { label: 'Brand', words: BRANDS },
    maskedNumber: { label: 'Card number' },
  },
};

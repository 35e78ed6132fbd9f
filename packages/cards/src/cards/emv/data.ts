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

export const display: CardDisplay<Emv> = {
  title: 'Payment card',
  labels: { applications: 'Application', maskedNumber: 'Card number' },
};

import type { CardDisplay } from '../../card-driver.js';
import type { Sex } from '../../fields.js';

/** Taiwan's National Health Insurance card. Dates are Gregorian. */
export interface TaiwanNhi {
  type: 'taiwan-nhi';
  personalNumber?: string;
  /** A character that Big5 lacks is U+FFFD. */
  fullName?: string;
  birthDate?: string;
  sex?: Sex;
  documentNumber?: string;
  issueDate?: string;
}

export const display: CardDisplay<TaiwanNhi> = {
  title: 'Taiwan health insurance card',
  person: () => ({ issuingCountry: 'TW' }),
};

import { createMultibyteDecoder } from '@exodus/bytes/multi-byte.js';
import { demand, selects } from '../commands.js';
import type { CardDriver } from '../driver.js';
import { broken, latin1, letterSex, present, type Sex, trim, yearFirst } from '../fields.js';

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

const FILE = 'basic data';
const LENGTH = 57;
const REPUBLIC_ERA = 1911;

export const taiwanNhi: CardDriver<TaiwanNhi> = {
  type: 'taiwan-nhi',

  probe: (card) => selects(card, '00 A4 04 00 10 D1 58 00 00 01 00 00 00 00 00 00 00 00 00 11 00'),

  async read(card) {
    const data = await demand(card, 'GET DATA', FILE, '00 CA 11 00 02 00 00');
    if (data.length < LENGTH) throw broken(FILE, `it has ${data.length} bytes of ${LENGTH}`);
    const text = (offset: number, length: number, decode = latin1): string =>
      trim(decode(data.subarray(offset, offset + length)));
    return present({
      type: 'taiwan-nhi',
      personalNumber: text(0x20, 10),
      fullName: text(0x0c, 20, createMultibyteDecoder('big5', true)),
      birthDate: yearFirst(text(0x2a, 7), REPUBLIC_ERA),
      sex: letterSex(text(0x31, 1)),
      documentNumber: text(0x00, 12),
      issueDate: yearFirst(text(0x32, 7), REPUBLIC_ERA),
    });
  },
};

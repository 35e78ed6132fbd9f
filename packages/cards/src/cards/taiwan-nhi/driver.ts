import { createMultibyteDecoder } from '@exodus/bytes/multi-byte.js';
import type { CardDriver } from '../../card-driver.js';
import { transmitOrThrow, trySelect } from '../../commands.js';
import { latin1, malformed, omitEmpty, parseSex, parseYearFirst, trim } from '../../fields.js';
import { display, type TaiwanNhi } from './data.js';

const FILE = 'basic data';
const LENGTH = 57;
const REPUBLIC_ERA = 1911;

export const taiwanNhi: CardDriver<TaiwanNhi> = {
  type: 'taiwan-nhi',
  display,

  probe: (card) =>
    trySelect(card, '00 A4 04 00 10 D1 58 00 00 01 00 00 00 00 00 00 00 00 00 11 00'),

  async read(card) {
    const data = await transmitOrThrow(card, 'GET DATA', FILE, '00 CA 11 00 02 00 00');
    if (data.length < LENGTH) throw malformed(FILE, `it has ${data.length} bytes of ${LENGTH}`);
    const text = (offset: number, length: number, decode = latin1): string =>
      trim(decode(data.subarray(offset, offset + length)));
    return omitEmpty({
      type: 'taiwan-nhi',
      personalNumber: text(0x20, 10),
      fullName: text(0x0c, 20, createMultibyteDecoder('big5', true)),
      birthDate: parseYearFirst(text(0x2a, 7), REPUBLIC_ERA),
      sex: parseSex(text(0x31, 1)),
      documentNumber: text(0x00, 12),
      issueDate: parseYearFirst(text(0x32, 7), REPUBLIC_ERA),
    });
  },
};

import { TextDecoder } from '@exodus/bytes/encoding-browser.js';
import type { CardDriver } from '../../card-driver.js';
import { transmitOrThrow, trySelect } from '../../commands.js';
import {
  bigEndian,
  latin1,
  malformed,
  omitEmpty,
  parseSex,
  parseYearFirst,
  trim,
} from '../../fields.js';
import { display, type TaiwanNhi } from './data.js';

const FILE = 'basic data';
const LENGTH = 57;
const REPUBLIC_ERA = 1911;

const SELECT = '00 A4 04 00 10 D1 58 00 00 01 00 00 00 00 00 00 00 00 00 11 00';
const NO_CHARACTER = 0xff;

const isUserDefined = (code: number): boolean =>
  code < 0xa140 || (code >= 0xc6a1 && code <= 0xc8fe) || code >= 0xfa40;

/** The web's Big5 fills the user-defined areas with Hong Kong's characters, which are not Taiwan's. */
function big5(bytes: Uint8Array): string {
  const standard: number[] = [];
  for (let at = 0; at < bytes.length; ) {
    const character = bytes.subarray(at, at + (bytes[at] > 0x80 ? 2 : 1));
    const isUnknown = character.length === 2 && isUserDefined(bigEndian(character));
    standard.push(...(isUnknown ? [NO_CHARACTER] : character));
    at += character.length;
  }
  return new TextDecoder('big5').decode(Uint8Array.from(standard));
}

export const taiwanNhi: CardDriver<TaiwanNhi, Uint8Array> = {
  type: 'taiwan-nhi',
  display,

  async probe(card) {
    if (!(await trySelect(card, SELECT))) return false;
    const data = await transmitOrThrow(card, 'GET DATA', FILE, '00 CA 11 00 02 00 00');
    if (data.length < LENGTH) throw malformed(FILE, `it has ${data.length} bytes of ${LENGTH}`);
    if (!/^\d*$/.test(trim(latin1(data.subarray(0, 12)))))
      throw malformed(FILE, 'it does not start with a number');
    return data;
  },

  async read(_, data) {
    const text = (offset: number, length: number, decode = latin1): string =>
      trim(decode(data.subarray(offset, offset + length)));
    return omitEmpty({
      type: 'taiwan-nhi',
      personalNumber: text(0x20, 10),
      fullName: text(0x0c, 20, big5),
      birthDate: parseYearFirst(text(0x2a, 7), REPUBLIC_ERA),
      sex: parseSex(text(0x31, 1)),
      documentNumber: text(0x00, 12),
      issueDate: parseYearFirst(text(0x32, 7), REPUBLIC_ERA),
    });
  },
};

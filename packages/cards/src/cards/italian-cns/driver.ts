import { toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import { isAccepted, transmitRawWithLe, trySelect } from '../../commands.js';
import { latin1, malformed, omitEmpty, parseDayFirst, parseSex, trim } from '../../fields.js';
import { readFile } from '../../read-file.js';
import { display, type ItalianCns } from './data.js';

const FILE = 'personal data (1102)';
const HEADER = 6;
const FIELDS = 16;

/** A length written as so many hex digits. */
function lengthAt(text: string, at: number, digits: number): number {
  const length = text.slice(at, at + digits);
  if (length.length < digits || /[^\da-f]/i.test(length)) {
    throw malformed(FILE, `there is no length at byte ${at}`);
  }
  return Number.parseInt(length, 16);
}

function splitFields(text: string): string[] {
  if (text.length < lengthAt(text, 0, HEADER)) throw malformed(FILE, 'it is shorter than it says');
  const fields: string[] = [];
  for (let at = HEADER; fields.length < FIELDS && trim(text.slice(at)); ) {
    const end = at + 2 + lengthAt(text, at, 2);
    if (end > text.length) throw malformed(FILE, `field ${fields.length + 1} runs past its end`);
    fields.push(trim(text.slice(at + 2, end)));
    at = end;
  }
  return fields;
}

async function selectsPersonalData(card: ApduChannel): Promise<boolean> {
  if (await trySelect(card, '00 A4 08 00 04 11 00 11 02')) return true;
  // Cards of 2025 keep the file inside an application.
  const { sw } = await transmitRawWithLe(
    card,
    '00 A4 04 00 0C A0 00 00 05 30 00 0B 10 40 01 02 1A',
  );
  return isAccepted(sw) && trySelect(card, '00 A4 09 00 04 11 00 11 02');
}

export const italianCns: CardDriver<ItalianCns, string[]> = {
  type: 'italian-cns',
  display,

  guess({ atr }) {
    if (atr === undefined) return undefined;
    // The tenth to twelfth of fifteen historical bytes spell "CNS".
    return /^.{18}434E53.{6}$/.test(toHex(parseAtr(atr).historicalBytes)) ? 'yes' : 'no';
  },

  async probe(card) {
    if (!(await selectsPersonalData(card))) return false;
    // Cards and programs disagree on whether the length counts itself, so read for both.
    const length = (start: Uint8Array): number => HEADER + lengthAt(latin1(start), 0, HEADER);
    return splitFields(latin1(await readFile(card, FILE, { length })));
  },

  async read(_, fields) {
    const field = (number: number): string | undefined => fields[number - 1];
    return omitEmpty({
      type: 'italian-cns',
      personalNumber: field(9),
      givenNames: field(5),
      surname: field(4),
      birthDate: parseDayFirst(field(6)),
      birthPlaceCode: field(11),
      sex: parseSex(field(7)),
      nationality: field(10),
      address: omitEmpty({ street: field(15), cityCode: field(14) }),
      issuer: field(1),
      issueDate: parseDayFirst(field(2)),
      expiryDate: parseDayFirst(field(3)),
    });
  },
};

import { toHex } from '@acr3901/codec';
import { parseAtr } from '@acr3901/iso7816';
import { isAccepted, selects, sendAsking } from '../commands.js';
import type { CardDriver } from '../driver.js';
import { broken, dayFirst, latin1, letterSex, present, type Sex, trim } from '../fields.js';
import { readFile } from '../read-file.js';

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

const FILE = 'personal data (1102)';
const HEADER = 6;
const FIELDS = 16;

/** A length written as so many hex digits. */
function lengthAt(text: string, at: number, digits: number): number {
  const length = text.slice(at, at + digits);
  if (length.length < digits || /[^\da-f]/i.test(length)) {
    throw broken(FILE, `there is no length at byte ${at}`);
  }
  return Number.parseInt(length, 16);
}

function splitFields(text: string): string[] {
  if (text.length < lengthAt(text, 0, HEADER)) throw broken(FILE, 'it is shorter than it says');
  const fields: string[] = [];
  for (let at = HEADER; fields.length < FIELDS && trim(text.slice(at)); ) {
    const end = at + 2 + lengthAt(text, at, 2);
    if (end > text.length) throw broken(FILE, `field ${fields.length + 1} runs past its end`);
    fields.push(trim(text.slice(at + 2, end)));
    at = end;
  }
  return fields;
}

export const italianCns: CardDriver<ItalianCns> = {
  type: 'italian-cns',

  guess({ atr }) {
    if (atr === undefined) return undefined;
    // The tenth to twelfth of fifteen historical bytes spell "CNS".
    return /^.{18}434E53.{6}$/.test(toHex(parseAtr(atr).historicalBytes)) ? 'yes' : 'no';
  },

  async probe(card) {
    if (await selects(card, '00 A4 08 00 04 11 00 11 02')) return true;
    // Cards of 2025 keep the file inside an application.
    const { sw } = await sendAsking(card, '00 A4 04 00 0C A0 00 00 05 30 00 0B 10 40 01 02 1A');
    return isAccepted(sw) && selects(card, '00 A4 09 00 04 11 00 11 02');
  },

  async read(card) {
    // Cards and programs disagree on whether the length counts itself, so read for both.
    const length = (start: Uint8Array): number => HEADER + lengthAt(latin1(start), 0, HEADER);
    const fields = splitFields(latin1(await readFile(card, FILE, { length })));
    const field = (number: number): string | undefined => fields[number - 1];
    return present({
      type: 'italian-cns',
      personalNumber: field(9),
      givenNames: field(5),
      surname: field(4),
      birthDate: dayFirst(field(6)),
      birthPlaceCode: field(11),
      sex: letterSex(field(7)),
      nationality: field(10),
      address: present({ street: field(15), cityCode: field(14) }),
      issuer: field(1),
      issueDate: dayFirst(field(2)),
      expiryDate: dayFirst(field(3)),
    });
  },
};

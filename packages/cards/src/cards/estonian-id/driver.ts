import { decodeUtf8 } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import { selectFile, trySelect } from '../../commands.js';
import {
  malformed,
  omitEmpty,
  parseDayFirst,
  parseSex,
  parseYearFirst,
  trim,
} from '../../fields.js';
import { readFile } from '../../read-file.js';
import { display, type EstonianId } from './data.js';

/** A maker's chips. Latvian and Slovenian cards differ from their ATRs in only a few bytes. */
export interface Chip {
  atrs: string[];
  application: string;
  directory: string;
}

export const IDEMIA: Chip = {
  atrs: [
    '3BDB960080B1FE451F830012233F536549440F9000F1',
    '3BDC960080B1FE451F830012233F54654944320F9000C3',
  ],
  application: '00 A4 04 0C 10 A0 00 00 00 77 01 08 00 07 00 00 FE 00 00 01 00',
  directory: '00 A4 01 0C 02 50 00',
};

export const THALES: Chip = {
  atrs: ['3BFF9600008031FE438031B85365494464B085051012233F1D'],
  application: '00 A4 04 0C 0C A0 00 00 00 63 50 4B 43 53 2D 31 35',
  directory: '00 A4 08 0C 02 DF DD',
};

const CHIPS = [IDEMIA, THALES];

export const chipOf = (atr = ''): Chip | undefined => CHIPS.find(({ atrs }) => atrs.includes(atr));

const PERSONAL_NUMBER = '5006';

const nameOf = (id: string): string => `personal data (${id})`;

async function readValue(card: ApduChannel, id: string): Promise<string> {
  await selectFile(card, nameOf(id), `00 A4 02 0C 02 ${id}`);
  const content = await readFile(card, nameOf(id));
  // A blank file holds one zero.
  if (content.length === 0) throw malformed(nameOf(id), 'it is empty');
  return trim(decodeUtf8(content));
}

/** A digital ID leaves these blank, but the number's first digit holds sex and century. */
function impliedBy(personalNumber: string): Pick<EstonianId, 'sex' | 'birthDate'> {
  if (!/^[1-6]\d{10}$/.test(personalNumber)) return {};
  const first = Number(personalNumber[0]);
  return {
    sex: first % 2 ? 'male' : 'female',
    birthDate: parseYearFirst(`${17 + Math.ceil(first / 2)}${personalNumber.slice(1, 7)}`),
  };
}

export const estonianId: CardDriver<EstonianId, string> = {
  type: 'estonian-id',
  display,

  guess: ({ atr }) => (atr === undefined ? undefined : chipOf(atr) ? 'yes' : 'no'),

  async probe(card, { atr }) {
    const known = chipOf(atr);
    for (const { application, directory } of known ? [known] : CHIPS) {
      if (!(await trySelect(card, application)) || !(await trySelect(card, directory))) continue;
      const personalNumber = await readValue(card, PERSONAL_NUMBER);
      if (/^\d*$/.test(personalNumber)) return personalNumber;
      throw malformed(nameOf(PERSONAL_NUMBER), 'it holds no number');
    }
    return false;
  },

  async read(card, personalNumber) {
    const surname = await readValue(card, '5001');
    const givenNames = await readValue(card, '5002');
    const sex = await readValue(card, '5003');
    const nationality = await readValue(card, '5004');
    const birth = await readValue(card, '5005');
    const documentNumber = await readValue(card, '5007');
    const expiry = await readValue(card, '5008');
    const implied = impliedBy(personalNumber);
    return omitEmpty({
      type: 'estonian-id',
      personalNumber,
      givenNames,
      surname,
      birthDate: birth ? parseDayFirst(birth.slice(0, 10)) : implied.birthDate,
      birthPlace: trim(birth.slice(10)),
      sex: sex ? parseSex(sex) : implied.sex,
      nationality,
      documentNumber,
      expiryDate: parseDayFirst(expiry),
    });
  },
};

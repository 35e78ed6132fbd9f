import { encodeUtf8, equalBytes, fromHex } from '@acr3901/codec';
import { join, padded, tlv } from '../../bytes.js';
import { NOT_FOUND, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { Day, Validator } from '../../validator.js';
import { ASCII, codePage } from '../kit/charsets.js';
import { classes, HOLDER, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { THAI_PORTRAIT } from '../kit/portraits.js';

export interface ThaiIdFields {
  personalNumber?: string;
  title?: string;
  givenNames?: string;
  middleName?: string;
  surname?: string;
  latinName?: { title?: string; givenNames?: string; middleName?: string; surname?: string };
  birthDate?: string;
  sex?: 'male' | 'female';
  issuer?: string;
  issueDate?: string;
  expiryDate?: string;
  /** The card never expires, and has no `expiryDate`. */
  lifetime?: boolean;
  photo?: Uint8Array;
  address?: {
    houseNumber?: string;
    village?: string;
    alley?: string;
    lane?: string;
    street?: string;
    subdistrict?: string;
    district?: string;
    province?: string;
  };
  documentNumber?: string;
}

export interface ThaiIdOptions {
  /** An `'old'` chip has an ATR that starts `3B 67`, and wants P2 `01` in GET RESPONSE. */
  chip?: 'current' | 'old';
}

const AID = 'A0 00 00 00 54 48 00 01';
const SIZE = 5950;
const SPACE = 0x20;
const NAME = ['title', 'givenNames', 'middleName', 'surname'] as const;
const ADDRESS = [
  'houseNumber',
  'village',
  'alley',
  'lane',
  'street',
  'subdistrict',
  'district',
  'province',
] as const;
// ISO 8859-11 is TIS-620 with a no-break space.
const THAI = { ...codePage('ISO-8859-11'), name: 'TIS-620' };

const CHIPS = {
  current: { atr: '3B 79 96 00 00 54 48 20 4E 49 44 20 31 33', fetchP2: 0x00 },
  // Only the first two bytes are known of the real ones.
  old: { atr: '3B 67 00 00 53 49 4D 2D 54 48 41', fetchP2: 0x01 },
};

/** Parts divided by `#`, which must fit one field together. */
function divided<Shape>(
  entries: Validator<Shape>,
  names: readonly (keyof Shape & string)[],
  room: number,
): Uint8Array {
  const parts = names.map((name) => {
    entries.matching(name, /^[^#]*$/, 'free of "#", which divides the parts');
    return entries.encoded(name, THAI, room);
  });
  const longest =
    names[parts.findIndex((part) => parts.every(({ length }) => length <= part.length))];
  const whole = join(...parts.flatMap((part) => ['23', part]).slice(1));
  if (whole.length <= room) return whole;
  return entries.refuse(
    longest,
    `and the other parts take ${whole.length} bytes, and the card has room for ${room}`,
  );
}

const buddhist = (date?: Day): Uint8Array =>
  encodeUtf8(date ? `${Number(date.year) + 543}${date.month}${date.day}` : '');

function dataArea(fields: Validator<ThaiIdFields>): Uint8Array {
  const lifetime = fields.flag('lifetime');
  if (lifetime && fields.has('expiryDate'))
    fields.refuse('expiryDate', 'must be blank on a card for life');
  const area = padded(encodeUtf8('0003'), SIZE, SPACE);
  area.set(encodeUtf8(fields.digits('personalNumber', 13)), 0x0004);
  area.set(divided(fields, NAME, 100), 0x0011);
  area.set(divided(fields.group('latinName'), NAME, 100), 0x0075);
  area.set(buddhist(fields.date('birthDate', { partial: true })), 0x00d9);
  area.set(encodeUtf8(fields.coded('sex', { male: '1', female: '2' }) ?? ''), 0x00e1);
  area.set(encodeUtf8('00000000000/00000000'), 0x00e2);
  area.set(fields.encoded('issuer', THAI, 100), 0x00f6);
  area.set(encodeUtf8('0000000000000'), 0x015a);
  area.set(buddhist(fields.date('issueDate')), 0x0167);
  area.set(lifetime ? encodeUtf8('99999999') : buddhist(fields.date('expiryDate')), 0x016f);
  area.set(encodeUtf8('0101'), 0x0177);
  area.set(fields.bytes('photo', 5118), 0x017b);
  area.set(divided(fields.group('address'), ADDRESS, 160), 0x1579);
  area.set(fields.encoded('documentNumber', ASCII, 14), 0x1619);
  return area;
}

export const thaiId: SpecimenFactory<ThaiIdFields, ThaiIdOptions> = {
  defaults: ({ lifetime }) => ({
    personalNumber: '1234567890121',
    title: 'น.ส.',
    givenNames: 'มะลิ',
    surname: 'ตัวอย่าง',
    latinName: { title: 'Miss', givenNames: 'Mali', surname: HOLDER.surname },
    birthDate: HOLDER.birthDate,
    sex: 'female',
    issuer: 'เขตตัวอย่าง/กรุงเทพมหานคร',
    issueDate: VALIDITY.issueDate,
    expiryDate: lifetime ? undefined : VALIDITY.expiryDate,
    photo: fromHex(THAI_PORTRAIT),
    address: {
      houseNumber: '99/9',
      lane: 'ซอยทดสอบ 1',
      street: 'ถนนตัวอย่าง',
      subdistrict: 'แขวงตัวอย่าง',
      district: 'เขตตัวอย่าง',
      province: 'กรุงเทพมหานคร',
    },
    documentNumber: '00000000000001',
  }),

  build(fields, options) {
    const { atr, fetchP2 } = CHIPS[options.choice('chip', ['current', 'old'])];
    const area = dataArea(fields);
    let selected = false;
    return {
      atr,
      protocol: 0,
      precheck: (command) =>
        command.ins === 0xc0 && command.p2 !== fetchP2 ? 0x6a86 : classes(0x00, 0x80)(command),
      reset() {
        selected = false;
      },
      process({ cla, ins, p1, p2, data }) {
        if (cla === 0x00 && ins === 0xa4) {
          if (p1 !== 0x04 || !equalBytes(data, fromHex(AID))) return NOT_FOUND;
          selected = true;
          return { sw: OK, data: tlv(0x84, AID) };
        }
        if (!selected || cla !== 0x80 || ins !== 0xb0) return UNKNOWN_INSTRUCTION;
        if (data.length !== 2 || data[0] !== 0 || data[1] === 0) return { sw: 0x6700 };
        const start = 256 * p1 + p2;
        const end = start + data[1];
        return end > SIZE ? { sw: 0x6b00 } : { sw: OK, data: area.subarray(start, end) };
      },
    };
  },
};

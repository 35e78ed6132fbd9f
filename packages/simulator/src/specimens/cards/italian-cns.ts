import { encodeUtf8, fromHex, toHex } from '@acr3901/codec';
import { bigEndian, join, padded } from '../../bytes.js';
import { checkedAtr } from '../../iso/atr.js';
import { FileSystem, file } from '../../iso/file-system.js';
import type { Validator } from '../../validator.js';
import { ASCII } from '../kit/charsets.js';
import { HOLDER, readOnly, type SpecimenFactory, VALIDITY } from '../kit/factory.js';

export interface ItalianCnsFields {
  issuer?: string;
  issueDate?: string;
  expiryDate?: string;
  surname?: string;
  givenNames?: string;
  birthDate?: string;
  sex?: 'male' | 'female';
  personalNumber?: string;
  nationality?: string;
  birthPlaceCode?: string;
  address?: { cityCode?: string; street?: string };
  documentNumber?: string;
}

export interface ItalianCnsOptions {
  /** On a `'2025'` chip the files lie in an application, and not under the master file. */
  chip?: 'classic' | '2025';
}

const AID = 'A0 00 00 05 30 00 0B 10 40 01 02 1A';
/** The tenth to twelfth historical bytes say "CNS". */
const ATR_BODY = 'FF 18 00 FF 81 31 FE 55 00 6B 02 09 02 00 01 11 01 43 4E 53 11 31 80';
const BLANK = new Uint8Array();

const hexLength = (length: number, size: number): Uint8Array =>
  encodeUtf8(toHex(bigEndian(length, size)));

/** The limits of the fields add up to less than the file's 400 bytes. */
function personalData(fields: Validator<ItalianCnsFields>): Uint8Array {
  const address = fields.group('address');
  const values = [
    fields.encoded('issuer', ASCII, 4),
    encodeUtf8(fields.dateAs('issueDate', 'DDMMYYYY')),
    encodeUtf8(fields.dateAs('expiryDate', 'DDMMYYYY')),
    fields.encoded('surname', ASCII, 80),
    fields.encoded('givenNames', ASCII, 86),
    encodeUtf8(fields.dateAs('birthDate', 'DDMMYYYY')),
    encodeUtf8(fields.coded('sex', { male: 'M', female: 'F' }) ?? ''),
    BLANK,
    fields.encoded('personalNumber', ASCII, 16),
    fields.encoded('nationality', ASCII, 3),
    fields.encoded('birthPlaceCode', ASCII, 4),
    BLANK,
    BLANK,
    address.encoded('cityCode', ASCII, 4),
    address.encoded('street', ASCII, 80),
    BLANK,
  ];
  const body = join(...values.flatMap((value) => [hexLength(value.length, 1), value]));
  // The length counts its own six digits.
  return padded(join(hexLength(6 + body.length, 3), body), 400);
}

export const italianCns: SpecimenFactory<ItalianCnsFields, ItalianCnsOptions> = {
  defaults: () => ({
    ...HOLDER,
    ...VALIDITY,
    issuer: '0000',
    givenNames: 'MARIA CHIARA',
    sex: 'female',
    personalNumber: 'SPCMCH90C55Z999U',
    birthPlaceCode: 'Z999',
    address: { cityCode: 'Z999' },
    documentNumber: '0000000000000001',
  }),

  build(fields, options) {
    const number = padded(fields.encoded('documentNumber', ASCII, 16), 16);
    const children = [
      { id: 0x1000, children: [file(0x1003, number)] },
      { id: 0x1100, children: [file(0x1102, personalData(fields))] },
    ];
    const isNew = options.choice('chip', ['classic', '2025']) === '2025';
    const files = new FileSystem({ children: isNew ? [{ name: AID, children }] : children });
    return { atr: checkedAtr(fromHex(ATR_BODY)), protocol: 1, ...readOnly(files) };
  },
};

import { encodeUtf8 } from '@acr3901/codec';
import { join } from '../../bytes.js';
import { FileSystem, file } from '../../iso/file-system.js';
import type { Validator } from '../../validator.js';
import { UTF8 } from '../kit/charsets.js';
import { HOLDER, readOnly, type SpecimenFactory, VALIDITY } from '../kit/factory.js';

export interface EstonianIdFields {
  surname?: string;
  givenNames?: string;
  sex?: 'male' | 'female';
  nationality?: string;
  birthDate?: string;
  /** Not on a Thales card, like `issueDate` and `issuer`. */
  birthPlace?: string;
  personalNumber?: string;
  documentNumber?: string;
  expiryDate?: string;
  issueDate?: string;
  issuer?: string;
}

export interface EstonianIdOptions {
  /** IDEMIA's chip of 2018 (the default), its second one, or that of Thales. */
  chip?: 'idemia' | 'idemia-2' | 'thales';
  /** The ATR offers both. With 0 the card answers as under T=0, with `6Cxx`. 1 by default. */
  protocol?: 0 | 1;
}

const IDEMIA = { name: 'A0 00 00 00 77 01 08 00 07 00 00 FE 00 00 01 00', directory: 0x5000 };
const CHIPS = {
  idemia: { ...IDEMIA, atr: '3B DB 96 00 80 B1 FE 45 1F 83 00 12 23 3F 53 65 49 44 0F 90 00 F1' },
  'idemia-2': {
    ...IDEMIA,
    atr: '3B DC 96 00 80 B1 FE 45 1F 83 00 12 23 3F 54 65 49 44 32 0F 90 00 C3',
  },
  thales: {
    name: 'A0 00 00 00 63 50 4B 43 53 2D 31 35',
    directory: 0xdfdd,
    atr: '3B FF 96 00 00 80 31 FE 43 80 31 B8 53 65 49 44 64 B0 85 05 10 12 23 3F 1D',
  },
};

type Name = keyof EstonianIdFields;

/** The values of the files 5001 to 5009. */
function values(fields: Validator<EstonianIdFields>, isThales: boolean): Uint8Array[] {
  const text = (name: Name): Uint8Array => fields.encoded(name, UTF8, 200);
  const dated = (name: Name, suffix?: Name): Uint8Array => {
    const day = encodeUtf8(fields.dateAs(name, 'DD MM YYYY'));
    if (!suffix || !fields.has(suffix)) return day;
    return day.length
      ? join(day, '20', text(suffix))
      : fields.refuse(suffix, `must be blank if "${name}" is`);
  };
  return [
    text('surname'),
    text('givenNames'),
    encodeUtf8(fields.coded('sex', { male: 'M', female: 'F' }) ?? ''),
    encodeUtf8(fields.matching('nationality', /^[A-Z]{3}$/, 'three capital letters')),
    dated('birthDate', isThales ? undefined : 'birthPlace'),
    encodeUtf8(fields.digits('personalNumber', 11)),
    text('documentNumber'),
    dated('expiryDate'),
    isThales ? new Uint8Array() : dated('issueDate', 'issuer'),
  ];
}

export const estonianId: SpecimenFactory<EstonianIdFields, EstonianIdOptions> = {
  defaults: (_, { chip }) => ({
    ...HOLDER,
    givenNames: 'MARI-ÕIE',
    sex: 'female',
    nationality: 'EST',
    personalNumber: '49003150001',
    documentNumber: 'AS0000001',
    expiryDate: VALIDITY.expiryDate,
    ...(chip !== 'thales' && {
      birthPlace: 'EST',
      issueDate: VALIDITY.issueDate,
      issuer: 'SPECIMEN',
    }),
  }),

  build(fields, options) {
    const chip = options.choice('chip', ['idemia', 'idemia-2', 'thales']);
    const { atr, name, directory } = CHIPS[chip];
    const filled = values(fields, chip === 'thales');
    // A blank file is one 00. Those from 500A on are for residence permits.
    const children = Array.from({ length: 15 }, (_, i) =>
      file(0x5001 + i, filled[i]?.length ? filled[i] : Uint8Array.of(0)),
    );
    const files = new FileSystem({ name, children: [{ id: directory, children }] });
    return { atr, protocol: options.choice('protocol', [1, 0]), ...readOnly(files) };
  },
};

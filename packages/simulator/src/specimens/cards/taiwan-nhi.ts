import { encodeUtf8, equalBytes, fromHex } from '@acr3901/codec';
import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { join, padded } from '../../bytes.js';
import { plainAtr } from '../../iso/atr.js';
import { NOT_FOUND, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import { ASCII, charset } from '../kit/charsets.js';
import { classes, HOLDER, type SpecimenFactory, VALIDITY } from '../kit/factory.js';

export interface TaiwanNhiFields {
  documentNumber?: string;
  fullName?: string;
  personalNumber?: string;
  birthDate?: string;
  sex?: 'male' | 'female';
  issueDate?: string;
}

const AID = 'D1 58 00 00 01 00 00 00 00 00 00 00 00 00 11 00';
const BIG5 = charset('Big5', () => createMultibyteEncoder('big5'));

export const taiwanNhi: SpecimenFactory<TaiwanNhiFields, object> = {
  defaults: () => ({
    documentNumber: '000000000001',
    // The second byte of the first character is a backslash in ASCII.
    fullName: `許樣本 ${HOLDER.surname}`,
    personalNumber: 'Z200000004',
    birthDate: HOLDER.birthDate,
    sex: 'female',
    issueDate: VALIDITY.issueDate,
  }),

  build(fields) {
    const republican = (name: 'birthDate' | 'issueDate'): Uint8Array => {
      const date = fields.date(name, { from: 1912, to: 2910 });
      const digits = date && `${Number(date.year) - 1911}${date.month}${date.day}`.padStart(7, '0');
      return padded(encodeUtf8(digits ?? ''), 7);
    };
    const record = join(
      padded(encodeUtf8(fields.digits('documentNumber', 12)), 12),
      padded(fields.encoded('fullName', BIG5, 20), 20),
      padded(fields.encoded('personalNumber', ASCII, 10), 10),
      republican('birthDate'),
      padded(encodeUtf8(fields.coded('sex', { male: 'M', female: 'F' }) ?? ''), 1),
      republican('issueDate'),
    );
    let selected = false;
    return {
      atr: plainAtr(1, 'SPECIMEN'),
      protocol: 1,
      precheck: classes(0x00),
      reset() {
        selected = false;
      },
      process({ ins, p1, p2, data }) {
        if (ins === 0xa4) {
          if (p1 !== 0x04 || !equalBytes(data, fromHex(AID))) return NOT_FOUND;
          selected = true;
          return { sw: OK };
        }
        if (!selected || ins !== 0xca) return UNKNOWN_INSTRUCTION;
        if (p1 !== 0x11 || p2 !== 0x00) return { sw: 0x6a88 };
        return equalBytes(data, fromHex('00 00')) ? { sw: OK, data: record } : { sw: 0x6a80 };
      },
    };
  },
};

import { encodeUtf8, equalBytes, fromHex, toHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { bigEndian, join, startsWith, tlv } from '../../bytes.js';
import { plainAtr } from '../../iso/atr.js';
import { type Answer, NOT_FOUND, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';
import { ASCII } from '../kit/charsets.js';
import { classes, type SpecimenFactory } from '../kit/factory.js';

export interface EmvFields {
  /** In order of priority. Each needs an `aid`, or a `scheme` such as `'mastercard'`. */
  applications?: { aid?: string; label?: string; scheme?: string }[];
  /** Stars and four digits. The stars hide a test number that starts 4111. */
  maskedNumber?: string;
  /** The last day of a month. */
  expiryDate?: string;
}

export interface EmvOptions {
  /** 0 by default. */
  protocol?: 0 | 1;
  /** With false, the card has no directory, and its applications must be found by name. */
  directory?: boolean;
  /** The records give `6985` until GET PROCESSING OPTIONS, which `80 CA 9F 36 00` counts. */
  needsTransaction?: boolean;
}

/** What a SELECT can name. */
interface Application {
  name: Uint8Array;
  /** Its proprietary template, A5. */
  description: Uint8Array;
  /** The records of each file, by its short identifier. */
  files: Record<number, Uint8Array[]>;
}

const SCHEMES = {
  visa: 'A0000000031010',
  mastercard: 'A0000000041010',
  amex: 'A00000002501',
  jcb: 'A0000000651010',
  discover: 'A0000001523010',
  unionpay: 'A000000333010101',
  interac: 'A0000002771010',
  cb: 'A0000000421010',
  rupay: 'A0000005241010',
  mir: 'A0000006581010',
};

const DIRECTORY = '1PAY.SYS.DDF01';
/** GET PROCESSING OPTIONS wants the terminal's country: two bytes. */
const WANTED_DATA = '9F1A 02';
const REFUSED: Answer = { sw: 0x6985 };

/** A number with these last digits. One hidden digit makes its check digit right. */
function testNumber(masked: string): string {
  const candidates = [...'1023456789'].map(
    (digit) => `${'4'.padEnd(masked.length - 5, '1')}${digit}${masked.slice(-4)}`,
  );
  const luhn = (number: string): number =>
    [...number]
      .reverse()
      .reduce((sum, digit, i) => sum + Number(i % 2 ? '0246813579'[Number(digit)] : digit), 0);
  return candidates.find((number) => luhn(number) % 10 === 0) as string;
}

function recordFiles(fields: Validator<EmvFields>): Application['files'] {
  fields.require('maskedNumber', 'expiryDate');
  const number = testNumber(
    fields.matching('maskedNumber', /^\*{8,15}\d{4}$/, '8 to 15 stars and four digits'),
  );
  const {
    year = '',
    month = '',
    day = '',
  } = fields.date('expiryDate', { from: 2000, to: 2099 }) ?? {};
  if (new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate() !== Number(day)) {
    fields.refuse('expiryDate', "must be a month's last day");
  }
  const whole = (digits: string): string => (digits.length % 2 ? `${digits}F` : digits);
  const expiry = `${year.slice(2)}${month}`;
  return {
    1: [
      tlv(
        0x70,
        tlv(0x57, whole(`${number}D${expiry}2010000000000`)),
        tlv(0x5f20, encodeUtf8('SPECIMEN/ALEX')),
      ),
    ],
    2: [tlv(0x70, tlv(0x5a, whole(number)), tlv(0x5f24, `${expiry}${day}`), tlv(0x5f34, '01'))],
  };
}

function applications(fields: Validator<EmvFields>, hasDirectory: boolean): Application[] {
  const files = recordFiles(fields);
  const entries = fields.list('applications', 15).map((entry, i) => {
    const usual = entry.coded('scheme', SCHEMES);
    const aid = entry.matching('aid', /^([\dA-F]{2}){5,16}$/i, '5 to 16 bytes in hex') || usual;
    if (!aid) return entry.refuse('aid', 'cannot be blank unless "scheme" is given');
    if (usual && !aid.toUpperCase().startsWith(usual.slice(0, 10)))
      entry.refuse('aid', 'belongs to another scheme');
    const label = entry.encoded('label', ASCII, 16);
    return {
      name: fromHex(aid),
      naming: join(label.length ? tlv(0x50, label) : '', tlv(0x87, [i + 1])),
    };
  });
  if (entries.length === 0) fields.refuse('applications', 'must hold at least one');
  // A card need not keep its applications in order of priority.
  entries.reverse();
  const payment = entries.map(({ name, naming }) => ({
    name,
    description: join(naming, tlv(0x9f38, WANTED_DATA)),
    files,
  }));
  if (!hasDirectory) return payment;
  const listing = entries.map(({ name, naming }) => tlv(0x70, tlv(0x61, tlv(0x4f, name), naming)));
  return [
    { name: encodeUtf8(DIRECTORY), description: tlv(0x88, '01'), files: { 1: listing } },
    ...payment,
  ];
}

export const emv: SpecimenFactory<EmvFields, EmvOptions> = {
  defaults: () => ({
    applications: [{ aid: SCHEMES.visa, label: 'SPECIMEN', scheme: 'visa' }],
    maskedNumber: '************1111',
    expiryDate: '2045-03-31',
  }),

  build(fields, options) {
    const all = applications(fields, options.flag('directory', true));
    const needsTransaction = options.flag('needsTransaction');
    const protocol = options.choice('protocol', [0, 1]);
    const counter = new Uint8Array(2);
    let selected: Application | undefined;
    let inTransaction = false;
    const isPayment = (): boolean =>
      selected !== undefined && !equalBytes(selected.name, encodeUtf8(DIRECTORY));

    function select({ p1, p2, data }: ParsedApdu): Answer {
      if (p1 !== 0x04 || data.length < 5) return NOT_FOUND;
      const first = p2 & 0x02 && selected ? all.indexOf(selected) + 1 : 0;
      const found = all.slice(first).find(({ name }) => startsWith(name, data));
      if (!found) return NOT_FOUND;
      selected = found;
      inTransaction = false;
      return { sw: OK, data: tlv(0x6f, tlv(0x84, found.name), tlv(0xa5, found.description)) };
    }

    function readRecord({ p1, p2 }: ParsedApdu): Answer {
      if ((p2 & 7) !== 4) return { sw: 0x6a86 };
      if (!selected || (isPayment() && needsTransaction && !inTransaction)) return REFUSED;
      const records = selected.files[p2 >> 3];
      if (!records) return NOT_FOUND;
      return records[p1 - 1] ? { sw: OK, data: records[p1 - 1] } : { sw: 0x6a83 };
    }

    function startTransaction({ data }: ParsedApdu): Answer {
      const count = 256 * counter[0] + counter[1];
      if (!isPayment() || inTransaction || count === 0xffff) return REFUSED;
      if (data.length !== 4 || !startsWith(data, fromHex('83 02'))) return { sw: 0x6700 };
      counter.set(bigEndian(count + 1, 2));
      inTransaction = true;
      return { sw: OK, data: tlv(0x80, '1800', '08010100 10010100') };
    }

    return {
      atr: plainAtr(protocol, 'SPECIMEN'),
      protocol,
      precheck: classes(0x00, 0x80),
      cells: { transactionCounter: counter },
      reset() {
        selected = undefined;
        inTransaction = false;
      },
      process(command) {
        const { cla, ins, p1, p2 } = command;
        switch (toHex([cla, ins])) {
          case '00A4':
            return select(command);
          case '00B2':
            return readRecord(command);
          case '80A8':
            return startTransaction(command);
          case '80CA':
            return isPayment() && toHex([p1, p2]) === '9F36'
              ? { sw: OK, data: tlv(0x9f36, counter) }
              : { sw: 0x6a88 };
          default:
            return UNKNOWN_INSTRUCTION;
        }
      },
    };
  },
};

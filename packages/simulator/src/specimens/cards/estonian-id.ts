import { encodeUtf8, equalBytes, fromHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { join, lazy, padded, tlv } from '../../bytes.js';
import { type Directory, FileSystem, file } from '../../iso/file-system.js';
import { type Answer, OK } from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';
import { certificate, FORGER, ROOT } from '../kit/certificate.js';
import { UTF8 } from '../kit/charsets.js';
import { classes, HOLDER, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { type EcKey, ecKey } from '../kit/keys.js';
import { Pin } from '../kit/pin.js';
import {
  AUTHENTICATION_DIRECTORY,
  type EstonianSecrets,
  idemiaApplet,
  SIGNATURE_DIRECTORY,
  thalesApplet,
} from './estonian-applets.js';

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
  /** For logging in; "1234" by default. */
  pin1?: string;
  /** For signing; "12345" by default. */
  pin2?: string;
  /** "12345678" by default. */
  puk?: string;
  /** Of PIN1 and of PIN2; 3 by default. */
  pinAttemptsLeft?: number;
  /** With false, a Thales card does not sign until PIN2 has been changed. */
  pin2Changed?: boolean;
  /** With `'identity'` the certificates name someone else, and with `'issuer'` a forger made them. */
  forged?: ('identity' | 'issuer')[];
}

const IDEMIA = {
  name: 'A0 00 00 00 77 01 08 00 07 00 00 FE 00 00 01 00',
  directory: 0x5000,
  padding: 0xff,
  applet: idemiaApplet,
  authentication: { file: 0x3401, name: 'E8 28 BD 08 0F F2 50 4F 54 20 41 57 50' },
  signature: { file: 0x341f, name: '51 53 43 44 20 41 70 70 6C 69 63 61 74 69 6F 6E' },
};
const CHIPS = {
  idemia: { ...IDEMIA, atr: '3B DB 96 00 80 B1 FE 45 1F 83 00 12 23 3F 53 65 49 44 0F 90 00 F1' },
  'idemia-2': {
    ...IDEMIA,
    atr: '3B DC 96 00 80 B1 FE 45 1F 83 00 12 23 3F 54 65 49 44 32 0F 90 00 C3',
  },
  thales: {
    name: 'A0 00 00 00 63 50 4B 43 53 2D 31 35',
    directory: 0xdfdd,
    padding: 0x00,
    applet: thalesApplet,
    authentication: { file: 0x3411 },
    signature: { file: 0x3421 },
    atr: '3B FF 96 00 00 80 31 FE 43 80 31 B8 53 65 49 44 64 B0 85 05 10 12 23 3F 1D',
  },
};

type Name = keyof EstonianIdFields;
type Chip = keyof typeof CHIPS;
type Options = Validator<EstonianIdOptions>;

/** The most of a certificate that a Thales chip gives at once, and that IDEMIA's second may be asked. */
const THALES_READ = 0xb5;
const IDEMIA_2_READ = 0xc0;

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

function secretsOf(options: Options, chip: Chip): EstonianSecrets {
  const attemptsLeft = options.integer('pinAttemptsLeft', 0, 3);
  const block = (name: 'pin1' | 'pin2' | 'puk', usual: string): Uint8Array => {
    const form = new RegExp(`^\\d{${usual.length},12}$`);
    const digits = options.matching(name, form, `${usual.length} to 12 digits`) || usual;
    return padded(encodeUtf8(digits), 12, CHIPS[chip].padding);
  };
  return {
    pin1: new Pin(block('pin1', '1234'), attemptsLeft),
    pin2: new Pin(block('pin2', '12345'), attemptsLeft),
    puk: new Pin(block('puk', '12345678')),
    authenticationKey: ecKey('p384', 'Estonian authentication'),
    signatureKey: ecKey('p384', 'Estonian signature'),
    pin2Changed: Uint8Array.of(Number(chip !== 'thales' || options.flag('pin2Changed', true))),
  };
}

/** Makes the holder's certificate for a key. */
function certifier(
  fields: Validator<EstonianIdFields>,
  options: Options,
): (key: EcKey, usage: 'sign' | 'commit') => Uint8Array {
  const forged = options.choices('forged', ['identity', 'issuer'], []);
  const surname = `${forged.includes('identity') ? 'OTHER ' : ''}${fields.text('surname')}`;
  const [givenName, number] = [fields.text('givenNames'), fields.text('personalNumber')];
  const holder = {
    commonName: `${surname},${givenName},${number}`,
    person: { surname, givenName, serialNumber: `PNOEE-${number}` },
    expiry: fields.date('expiryDate'),
    issuer: forged.includes('issuer') ? FORGER : ROOT,
  };
  return (key, usage) => certificate({ ...holder, key, usage });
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
    const { atr, name, directory, applet: start, authentication, signature } = CHIPS[chip];
    const filled = values(fields, chip === 'thales');
    // A blank file is one 00. Those from 500A on are for residence permits.
    const children = Array.from({ length: 15 }, (_, i) =>
      file(0x5001 + i, filled[i]?.length ? filled[i] : Uint8Array.of(0)),
    );
    const secrets = secretsOf(options, chip);
    const { pin1, pin2, puk, pin2Changed } = secrets;
    const certify = certifier(fields, options);
    const keyDirectory = (
      id: number,
      place: { file: number; name?: string },
      content: () => Uint8Array,
    ): Directory => ({
      id,
      name: place.name,
      children: [{ id: place.file, content: lazy(content) }],
    });
    const files = new FileSystem({
      name,
      children: [
        { id: directory, children },
        file(0xd003, tlv(0x04, filled[6])),
        keyDirectory(AUTHENTICATION_DIRECTORY, authentication, () =>
          certify(secrets.authenticationKey, 'sign'),
        ),
        keyDirectory(SIGNATURE_DIRECTORY, signature, () => certify(secrets.signatureKey, 'commit')),
      ],
    });

    const protocol = options.choice('protocol', [1, 0]);
    let applet = start(secrets, protocol);
    function logOut(): void {
      for (const pin of [pin1, pin2, puk]) pin.verified = false;
      applet = start(secrets, protocol);
    }
    function read(command: ParsedApdu): Answer {
      const answer = files.read(command);
      const { data } = answer;
      if (!data || files.directory.id === directory) return answer;
      if (chip === 'idemia-2' && data.length > IDEMIA_2_READ) return { sw: 0x6700 };
      if (chip !== 'thales' || data.length <= THALES_READ) return answer;
      return { sw: OK, data: data.subarray(0, THALES_READ) };
    }
    return {
      atr,
      protocol,
      precheck: classes(0x00),
      sparseCells: {
        ...pin1.cells('pin1'),
        ...pin2.cells('pin2'),
        ...puk.cells('puk'),
        pin2Changed,
      },
      reset() {
        files.reset();
        logOut();
      },
      process(command) {
        if (command.ins === 0xb0) return read(command);
        if (command.ins !== 0xa4) return applet.process(command, files.directory.id);
        if (command.p1 === 0x04 && equalBytes(command.data, fromHex(name))) logOut();
        return files.select(command);
      },
    };
  },
};

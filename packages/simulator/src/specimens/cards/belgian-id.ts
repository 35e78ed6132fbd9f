import { encodeUtf8, fromHex } from '@acr3901/codec';
import { join, lazy, type Part, padded } from '../../bytes.js';
import { type File, FileSystem, file } from '../../iso/file-system.js';
import { OK } from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';
import {
  authorityCertificate,
  certificate,
  FORGER,
  type Issuer,
  publicKeyInfo,
  ROOT,
} from '../kit/certificate.js';
import { UTF8 } from '../kit/charsets.js';
import { classes, HOLDER, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { type EcKey, ecKey, HASHES, type RsaKey, rsaKey } from '../kit/keys.js';
import { Pin } from '../kit/pin.js';
import { BELGIAN_PORTRAIT } from '../kit/portraits.js';
import {
  AUTHENTICATION_KEY,
  BelgianApplet,
  type BelgianSecrets,
  belgianPinBlock,
  SIGNATURE_KEY,
} from './belgian-applet.js';
import { applicationDirectory, PKCS15_NAME, pkcs15Files } from './belgian-pkcs15.js';

export interface BelgianIdFields {
  documentNumber?: string;
  chipNumber?: string;
  issueDate?: string;
  expiryDate?: string;
  issuer?: string;
  personalNumber?: string;
  surname?: string;
  givenNames?: string;
  thirdInitial?: string;
  nationality?: string;
  birthPlace?: string;
  /** A whole date, or a year alone. */
  birthDate?: string;
  sex?: 'male' | 'female';
  title?: string;
  documentType?: number;
  specialStatus?: number;
  address?: { street?: string; postalCode?: string; city?: string };
  photo?: Uint8Array;
}

export interface BelgianIdOptions {
  /** 1.8, the default, signs with ECDSA on P-384, 1.7 with RSA 2048, and 1.1 with RSA 1024. */
  applet?: '1.8' | '1.7' | '1.1';
  /** Not for applet 1.8. SHA-256 by default. */
  hash?: 'SHA-256' | 'SHA-1';
  /** Decides how the month of birth and the sex are written. Dutch by default. */
  language?: 'nl' | 'fr' | 'de';
  /** The identity file opens with the tag `00`, which a BER parser takes for padding. */
  versionField?: boolean;
  /**
   * The parts whose signature, or for the photo whose hash, does not match. With `'issuer'` all
   * match, but a forger made the certificates.
   */
  forged?: ('identity' | 'address' | 'photo' | 'issuer')[];
  /** For applet 1.8: a genuine card's files, on a chip that has other keys. */
  copied?: boolean;
  /** The keys that it holds: both by default. A child's card has fewer. */
  keys?: ('authenticate' | 'sign')[];
  /** 4 to 12 digits; "1234" by default. */
  pin?: string;
  /** 3 by default. */
  pinAttemptsLeft?: number;
}

type Fields = Validator<BelgianIdFields>;

const APPLETS = {
  '1.1': { atr: '3B 98 13 40 0A A5 03 01 01 01 AD 13 11', version: 0x11, addressSize: 117 },
  '1.7': { atr: '3B 98 13 40 0A A5 03 01 01 01 AD 13 11', version: 0x17, addressSize: 117 },
  '1.8': {
    atr: '3B 7F 96 00 00 80 31 80 65 B0 85 04 01 20 12 0F FF 82 90 00',
    version: 0x18,
    addressSize: 121,
  },
};

const LANGUAGES = {
  nl: { female: 'V', months: 'JAN FEB MAAR APR MEI JUN JUL AUG SEP OKT NOV DEC' },
  fr: { female: 'F', months: 'JAN FEV MARS AVR MAI JUIN JUIL AOUT SEPT OCT NOV DEC' },
  de: { female: 'W', months: 'JAN FEB MÄR APR MAI JUN JUL AUG SEP OKT NOV DEZ' },
};

/** One byte of tag and one of length: not BER. */
const entry = (tag: number, value: Uint8Array): Uint8Array => join([tag, value.length], value);

function birth(fields: Fields, language: keyof typeof LANGUAGES): string {
  const date = fields.date('birthDate', { partial: true });
  if (!date) return '';
  if (date.month === '00') return date.year.padStart(12);
  if (date.day === '00') fields.refuse('birthDate', 'must be a whole date or a year alone');
  const month = LANGUAGES[language].months.split(' ')[Number(date.month) - 1];
  return language === 'de'
    ? `${date.day}.${month}.${date.year}`
    : `${date.day} ${month.padEnd(4)} ${date.year}`;
}

/** The entries 01 to 10 of the identity file. */
function identityEntries(fields: Fields, language: keyof typeof LANGUAGES): Uint8Array {
  const text = (name: keyof BelgianIdFields, room: number): Uint8Array =>
    fields.encoded(name, UTF8, room);
  const values = [
    text('documentNumber', 12),
    fromHex(fields.hex('chipNumber', 32)),
    encodeUtf8(fields.dateAs('issueDate', 'DD.MM.YYYY')),
    encodeUtf8(fields.dateAs('expiryDate', 'DD.MM.YYYY')),
    text('issuer', 80),
    encodeUtf8(fields.digits('personalNumber', 11)),
    text('surname', 110),
    text('givenNames', 95),
    text('thirdInitial', 3),
    text('nationality', 85),
    text('birthPlace', 80),
    encodeUtf8(birth(fields, language)),
    encodeUtf8(fields.coded('sex', { male: 'M', female: LANGUAGES[language].female }) ?? ''),
    text('title', 50),
    encodeUtf8(`${fields.integer('documentType', 0, 99) ?? ''}`),
    encodeUtf8(`${fields.integer('specialStatus', 0, 99) ?? ''}`),
  ];
  return join(...values.map((value, i) => entry(1 + i, value)));
}

function addressEntries(fields: Fields, room: number): Uint8Array {
  const address = fields.group('address');
  const entries = (['street', 'postalCode', 'city'] as const).map((name, i) =>
    entry(1 + i, address.encoded(name, UTF8, 80)),
  );
  return fields.fit('address', join(...entries), room);
}

/** The National Register's key, and the signature files that it makes. */
function register(hash: keyof typeof HASHES): {
  key: RsaKey | EcKey;
  sign(message: Uint8Array): Uint8Array;
} {
  if (hash !== 'SHA-384') {
    const key = rsaKey(2048, 4);
    return { key, sign: (message) => key.sign(hash, message) };
  }
  const key = ecKey('p384', 'National Register');
  return { key, sign: (message) => padded(key.sign(key.digest(message), 'der'), 104) };
}

const CITIZEN_CA: Issuer = { commonName: 'SPECIMEN Citizen CA', keyIndex: 2 };
const HOLDER_KEYS = [
  { name: 'authenticate', reference: AUTHENTICATION_KEY, id: 0x5038, usage: 'sign' },
  { name: 'sign', reference: SIGNATURE_KEY, id: 0x5039, usage: 'commit' },
] as const;

/** `chip` tells a genuine card's keys from those of a copy. */
function holderKey(version: number, reference: number, chip = 'Belgian'): RsaKey | EcKey {
  if (version >= 0x18) return ecKey('p384', `${chip} ${reference}`);
  return rsaKey(version < 0x17 ? 1024 : 2048, reference - AUTHENTICATION_KEY);
}

/** The holder's certificates, and those of the authorities above them. Zeros follow each. */
function certificateFiles(fields: Fields, version: number, held: string[], root: Issuer): File[] {
  const [surname, givenName] = [fields.text('surname'), fields.text('givenNames')];
  const holder = {
    person: { surname, givenName, serialNumber: fields.text('personalNumber') },
    expiry: fields.date('expiryDate'),
    issuer: CITIZEN_CA,
  };
  const stored = (id: number, make: () => Part): File => ({
    id,
    content: lazy(() => join(make(), new Uint8Array(1100))),
  });
  return [
    ...HOLDER_KEYS.map(({ name, reference, id, usage }) =>
      stored(id, () => {
        if (!held.includes(name)) return new Uint8Array(1400);
        const purpose = name === 'sign' ? 'Signature' : 'Authentication';
        const commonName = `${givenName} ${surname} (${purpose})`;
        return certificate({ ...holder, key: holderKey(version, reference), commonName, usage });
      }),
    ),
    stored(0x503a, () => authorityCertificate(CITIZEN_CA, root)),
    stored(0x503b, () => authorityCertificate(root)),
  ];
}

export const belgianId: SpecimenFactory<BelgianIdFields, BelgianIdOptions> = {
  defaults: () => ({
    ...HOLDER,
    ...VALIDITY,
    documentNumber: '000000000101',
    chipNumber: '53504543494D454E0000000000000001',
    issuer: 'Voorbeeldstad',
    personalNumber: '90031500006',
    givenNames: 'Zoë Marie',
    thirdInitial: 'A',
    nationality: 'Belg',
    birthPlace: 'Voorbeeldstad',
    sex: 'female',
    documentType: 1,
    specialStatus: 0,
    address: { street: 'Voorbeeldstraat 1', postalCode: '0000', city: 'Voorbeeldstad' },
    photo: fromHex(BELGIAN_PORTRAIT),
  }),

  build(fields, options) {
    const applet = options.choice('applet', ['1.8', '1.7', '1.1']);
    const { atr, version, addressSize } = APPLETS[applet];
    const hash = applet === '1.8' ? 'SHA-384' : options.choice('hash', ['SHA-256', 'SHA-1']);
    const forged = options.choices('forged', ['identity', 'address', 'photo', 'issuer'], []);
    const root = forged.includes('issuer') ? FORGER : ROOT;
    const held = options.choices('keys', ['authenticate', 'sign'], ['authenticate', 'sign']);
    const chip = applet === '1.8' && options.flag('copied') ? 'copied' : 'Belgian';
    const basicKeyInfo = lazy(() => publicKeyInfo(ecKey('p384', 'Belgian basic')));
    const digits = options.matching('pin', /^\d{4,12}$/, '4 to 12 digits') || '1234';
    const secrets: BelgianSecrets = {
      version,
      pin: new Pin(belgianPinBlock(digits), options.integer('pinAttemptsLeft', 0, 3)),
      keys: new Map(
        HOLDER_KEYS.filter(({ name }) => held.includes(name)).map(({ reference }) => [
          reference,
          holderKey(version, reference, chip),
        ]),
      ),
      basicKey: applet === '1.8' ? ecKey('p384', `${chip} basic`) : undefined,
    };
    /** What the register signed, which on a forged card is not what the card holds. */
    const signed = (part: string, ...content: Part[]): Uint8Array =>
      join(...content, forged.includes(part) ? '00' : '');

    fields.require('chipNumber', 'photo');
    const photo = fields.bytes('photo', 0x7fff);
    const start = join(
      options.flag('versionField') ? entry(0x00, fromHex('0002')) : '',
      identityEntries(fields, options.choice('language', ['nl', 'fr', 'de'])),
      entry(0x11, HASHES[hash].digest(signed('photo', photo))),
    );
    const identity = lazy(() =>
      join(start, applet === '1.8' ? entry(0x1a, HASHES[hash].digest(basicKeyInfo())) : ''),
    );
    const address = addressEntries(fields, addressSize);
    const { key, sign } = register(hash);
    const identitySignature = lazy(() => sign(signed('identity', identity())));
    // No trailing 00 is signed, not even the length of an empty last entry.
    const signedAddress = address.subarray(
      0,
      address.reduce((end, byte, i) => (byte ? i + 1 : end), 0),
    );
    const chipNumber = fields.hex('chipNumber', 32);
    const keyFiles = [
      ...(applet === '1.8' ? [] : pkcs15Files(chipNumber, applet === '1.7' ? 2048 : 1024)),
      ...certificateFiles(fields, version, held, root),
      {
        id: 0x503c,
        content: lazy(() =>
          certificate({ key, commonName: 'SPECIMEN RRN', usage: 'commit', issuer: root }),
        ),
      },
    ];
    const holderFiles = [
      { id: 0x4031, content: identity },
      { id: 0x4032, content: identitySignature },
      file(0x4033, padded(address, addressSize)),
      {
        id: 0x4034,
        content: lazy(() => sign(signed('address', signedAddress, identitySignature()))),
      },
      file(0x4035, photo),
      ...(applet === '1.8' ? [{ id: 0x4040, content: basicKeyInfo }] : []),
    ];
    const files = new FileSystem({
      name: 'A0 00 00 00 30 29 05 70 00 AD 13 10 01 01 FF',
      children: [
        applicationDirectory(),
        { id: 0xdf00, name: PKCS15_NAME, children: keyFiles },
        { id: 0xdf01, children: holderFiles },
      ],
    });
    const cardData = join(chipNumber, 'A5 03 01 01 01', [version], '00 03 00 21 01 0F');
    let keys = new BelgianApplet(secrets);
    return {
      atr,
      protocol: 0,
      precheck: classes(0x00, 0x80),
      sparseCells: secrets.pin.cells('pin'),
      reset() {
        files.reset();
        keys = new BelgianApplet(secrets);
      },
      process(command) {
        const { cla, ins, p1, p2 } = command;
        keys.count();
        if (cla === 0x80) return ins === 0xe4 ? { sw: OK, data: cardData } : keys.process(command);
        if (ins === 0xb0) return files.read(command);
        if (ins !== 0xa4) return keys.process(command);
        // The card tells nothing about a file, not even its size.
        return p1 === 0x04 || p2 === 0x0c ? files.select({ ...command, p2: 0x0c }) : { sw: 0x6a86 };
      },
    };
  },
};

import { fromHex } from '@acr3901/codec';
import { bigEndian, join, startsWith, tlv } from '../../bytes.js';
import { plainAtr } from '../../iso/atr.js';
import { NOT_FOUND, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';
import { codePage, UTF8 } from '../kit/charsets.js';
import { classes, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { CURVE_OIDS } from '../kit/keys.js';
import { Pin } from '../kit/pin.js';
import {
  type KdfHash,
  kdfObject,
  LONGEST_PIN,
  OpenPgpApplet,
  type OpenPgpSecrets,
  openPgpKey,
  storedCode,
} from './openpgp-applet.js';

export interface OpenPgpFields {
  version?: string;
  manufacturerId?: string;
  documentNumber?: string;
  surname?: string;
  givenNames?: string;
  pinAttemptsLeft?: number;
  resetCodeAttemptsLeft?: number;
  adminPinAttemptsLeft?: number;
  signatureCount?: number;
  /** Each signs, but for `cv25519` and `secp256k1`. A fingerprint is not that of its key. */
  keys?: {
    usage: 'sign' | 'decrypt' | 'authenticate';
    /** Such as `'rsa4096'`, `'p256'` or `'ed25519'`. */
    keyAlgorithm?: string;
    fingerprint: string;
    creationDate?: string;
  }[];
}

export interface OpenPgpOptions {
  /** 1 by default. */
  protocol?: 0 | 1;
  /** With false, an answer lacks its own tag and length, as on some cards. */
  wrapped?: boolean;
  /** SELECT gives `6285`, and nothing can be read. */
  terminated?: boolean;
  /** "123456" by default. */
  pin?: string;
  /** "12345678" by default. It counts only if `resetCodeAttemptsLeft` is above 0. */
  resetCode?: string;
  /** The card holds salted hashes of its codes, as after GnuPG's `kdf-setup`. */
  kdf?: KdfHash;
}

type Fields = Validator<OpenPgpFields>;

const USAGES = ['sign', 'decrypt', 'authenticate'];
const CURVES = {
  ...CURVE_OIDS,
  secp256k1: '2B8104000A',
  ed25519: '2B06010401DA470F01',
  cv25519: '2B060104019755010501',
};
const ALGORITHMS = ['rsa2048', 'rsa1024', 'rsa3072', 'rsa4096', ...Object.keys(CURVES)];
/** It announces command chaining, and no extended lengths. */
const HISTORICAL_BYTES = '00 31 C5 73 C0 01 80 05 90 00';
const NOT_THERE = { sw: 0x6a88 };

function attributes(algorithm: string, usage: string): Uint8Array {
  if (algorithm.startsWith('rsa'))
    return join('01', bigEndian(Number(algorithm.slice(3)), 2), '0020 00');
  const signing = algorithm === 'ed25519' ? '16' : '13';
  return join(usage === 'decrypt' ? '12' : signing, CURVES[algorithm as keyof typeof CURVES]);
}

interface KeyEntry {
  algorithm: string;
  /** Blank where there is no key. */
  fingerprint: string;
  time: number;
}

function keyEntries(fields: Fields): KeyEntry[] {
  const keys = USAGES.map(() => ({ algorithm: 'rsa2048', fingerprint: '', time: 0 }));
  for (const key of fields.list('keys', USAGES.length)) {
    key.require('usage', 'fingerprint');
    const index = USAGES.indexOf(key.choice('usage', USAGES));
    if (keys[index].fingerprint) key.refuse('usage', 'has two keys');
    keys[index] = {
      algorithm: key.choice('keyAlgorithm', ALGORITHMS),
      fingerprint: key.hex('fingerprint', 40),
      time: key.time('creationDate'),
    };
  }
  return keys;
}

/** The objects C1 to C3, C5, C6 and CD. */
function keyObjects(keys: KeyEntry[]): Uint8Array {
  return join(
    ...keys.map(({ algorithm }, i) => tlv(0xc1 + i, attributes(algorithm, USAGES[i]))),
    tlv(0xc5, ...keys.map(({ fingerprint }) => fingerprint || new Uint8Array(20))),
    tlv(0xc6, new Uint8Array(60)),
    tlv(0xcd, ...keys.map(({ time }) => bigEndian(time, 4))),
  );
}

function holderName(fields: Fields): Uint8Array {
  const [surname, givenNames] = (['surname', 'givenNames'] as const).map((name) => {
    fields.matching(name, /^[^< ]+( [^< ]+)*$/, 'words with single spaces, and free of "<"');
    return fields
      .encoded(name, codePage('ISO-8859-1'), 39)
      .map((byte) => (byte === 0x20 ? 0x3c : byte));
  });
  const name = givenNames.length ? join(surname, '3C 3C', givenNames) : surname;
  if (name.length <= 39) return name;
  return fields.refuse(
    'givenNames',
    `and the surname take ${name.length} bytes, and the card has room for 39`,
  );
}

function applicationId(fields: Fields): Uint8Array {
  fields.require('version', 'manufacturerId', 'documentNumber');
  const version = fields.matching('version', /^[1-9]\.\d$/, 'a version such as 3.4').split('.');
  return join(
    'D2 76 00 01 24 01',
    version.map(Number),
    fields.hex('manufacturerId', 4),
    fields.hex('documentNumber', 8),
    '0000',
  );
}

export const openpgp: SpecimenFactory<OpenPgpFields, OpenPgpOptions> = {
  defaults() {
    const creationDate = VALIDITY.issueDate;
    // The hex of "SPECIMEN", twice, and a number.
    const fingerprint = (number: number): string =>
      `${'53504543494D454E'.repeat(2)}0000000${number}`;
    return {
      version: '3.4',
      manufacturerId: 'FFFF',
      documentNumber: '00000001',
      surname: 'SPECIMEN',
      givenNames: 'Zoë Alex',
      pinAttemptsLeft: 3,
      resetCodeAttemptsLeft: 0,
      adminPinAttemptsLeft: 3,
      signatureCount: 42,
      keys: [
        { usage: 'sign', keyAlgorithm: 'ed25519', fingerprint: fingerprint(1), creationDate },
        { usage: 'decrypt', keyAlgorithm: 'cv25519', fingerprint: fingerprint(2), creationDate },
        {
          usage: 'authenticate',
          keyAlgorithm: 'rsa2048',
          fingerprint: fingerprint(3),
          creationDate,
        },
      ],
    };
  },

  build(fields, options) {
    const aid = applicationId(fields);
    const counters = ['pinAttemptsLeft', 'resetCodeAttemptsLeft', 'adminPinAttemptsLeft'] as const;
    fields.require(...counters, 'signatureCount');
    const [pinAttempts, resetAttempts, adminAttempts] = counters.map(
      (name) => fields.integer(name, 0, 255) ?? 0,
    );
    const kdf = options.choice('kdf', [undefined, 'SHA-256', 'SHA-512']);
    const code = (name: 'pin' | 'resetCode', usual: string, attemptsLeft: number): Pin => {
      options.encoded(name, UTF8, LONGEST_PIN);
      return new Pin(storedCode(name, options.text(name) || usual, kdf), attemptsLeft, LONGEST_PIN);
    };
    const keys = keyEntries(fields);
    const secrets: OpenPgpSecrets = {
      isVersion3: aid[6] >= 3,
      pin: code('pin', '123456', pinAttempts),
      resetCode: code('resetCode', '12345678', resetAttempts),
      keys: keys.map((key, i) => (key.fingerprint ? openPgpKey(key.algorithm, i) : undefined)),
      signatureCount: bigEndian(fields.integer('signatureCount', 0, 0xffffff) ?? 0, 3),
    };
    const { pin, resetCode, signatureCount } = secrets;
    const pinStatus = (): Uint8Array =>
      join('01 7F 7F 7F', pin.counter, resetCode.counter, [adminAttempts]);
    const capabilities = tlv(0xc0, kdf ? '75' : '74', '00 0000 0800 00FF 00 00');
    const name = holderName(fields);
    const wrapped = options.flag('wrapped', true);
    const template = (tag: number, ...parts: Uint8Array[]): Uint8Array =>
      wrapped ? tlv(tag, ...parts) : join(...parts);
    const objects: Record<number, (() => Uint8Array) | undefined> = {
      0x4f: () => aid,
      0x5f52: () => fromHex(HISTORICAL_BYTES),
      0xc4: pinStatus,
      0x5e: join,
      0x5f50: join,
      0x6e: () =>
        template(
          0x6e,
          tlv(0x4f, aid),
          tlv(0x5f52, HISTORICAL_BYTES),
          tlv(0x73, capabilities, tlv(0xc4, pinStatus()), keyObjects(keys)),
        ),
      0x65: () => template(0x65, tlv(0x5b, name), tlv(0x5f2d), tlv(0x5f35, '39')),
      0x7a: () => template(0x7a, tlv(0x93, signatureCount)),
      0xf9: kdf && (() => kdfObject(kdf)),
    };
    const terminated = options.flag('terminated');
    const protocol = options.choice('protocol', [1, 0]);
    let applet: OpenPgpApplet | undefined;
    return {
      atr: plainAtr(protocol, 'SPECIMEN'),
      protocol,
      precheck: classes(0x00),
      sparseCells: {
        ...pin.cells('pin'),
        resetCodeAttemptsLeft: resetCode.counter,
        signatureCount,
      },
      reset() {
        applet = undefined;
      },
      process(command) {
        const { ins, p1, p2, data } = command;
        if (ins === 0xa4) {
          if (p1 !== 0x04 || data.length < 6 || !startsWith(aid, data)) return NOT_FOUND;
          applet ??= new OpenPgpApplet(secrets);
          return { sw: terminated ? 0x6285 : OK };
        }
        if (!applet) return UNKNOWN_INSTRUCTION;
        if (terminated) return { sw: 0x6985 };
        if (ins !== 0xca) return applet.process(command);
        const object = objects[256 * p1 + p2];
        return object ? { sw: OK, data: object() } : NOT_THERE;
      },
    };
  },
};

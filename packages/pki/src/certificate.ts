import { decodeTextFile, encodeUtf8, equalBytes, toAscii } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { fromBase64 } from '@exodus/bytes/base64.js';
import { Set as AsnSet, type AsnType, BaseStringBlock, Integer } from 'asn1js';
import {
  contentOf,
  decodeFirst,
  encodingOf,
  expectType,
  innerOf,
  membersOf,
  octetsOf,
  oidOf,
  parsing,
  tagOf,
  unsignedOf,
} from './der.js';
import { type Extensions, readExtensions } from './extensions.js';

/** A distinguished name. Of an attribute that occurs more than once, the first is given. */
export interface Name {
  der: Uint8Array;
  commonName?: string;
  surname?: string;
  givenName?: string;
  serialNumber?: string;
  country?: string;
  organization?: string;
  organizationalUnit?: string;
}

/** The fields of an X.509 certificate. Only `verifyChain` says whether to believe them. */
export interface Certificate extends Extensions {
  /** Without any padding that followed it. */
  der: Uint8Array;
  serialNumber: Uint8Array;
  issuer: Name;
  subject: Name;
  notBefore: Date;
  notAfter: Date;
  /** The SubjectPublicKeyInfo. */
  publicKey: Uint8Array;
  /** The part that the issuer signed. */
  tbsCertificate: Uint8Array;
  /** An object identifier, with dots. */
  signatureAlgorithm: string;
  signature: Uint8Array;
}

const VERSION = 0xa0;
const UNIQUE_IDS = [0x81, 0x82];
const EXTENSIONS = 0xa3;
const UTC_TIME = 0x17;
const GENERALIZED_TIME = 0x18;

/** Bit, UTF-8, numeric, printable, Teletex, IA5 and BMP strings. */
const ATTRIBUTE_TYPES = [0x03, 0x0c, 0x12, 0x13, 0x14, 0x16, 0x1e];

const ATTRIBUTES: Record<string, Exclude<keyof Name, 'der'>> = {
  '2.5.4.3': 'commonName',
  '2.5.4.4': 'surname',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'country',
  '2.5.4.10': 'organization',
  '2.5.4.11': 'organizationalUnit',
  '2.5.4.42': 'givenName',
};

function readName(node: AsnType): Name {
  const name: Name = { der: encodingOf(node) };
  for (const attribute of membersOf(node).flatMap(
    (set) => expectType(set, AsnSet).valueBlock.value,
  )) {
    const [type, value] = membersOf(attribute, 2, 2);
    if (!ATTRIBUTE_TYPES.includes(tagOf(value) ?? 0)) throw new Error('a name is not text');
    const key = ATTRIBUTES[oidOf(type)];
    if (key && value instanceof BaseStringBlock) name[key] ??= value.getValue();
  }
  return name;
}

/** RFC 5280 allows one form of each type, where asn1js takes many, and even a 13th month. */
function readTime(node: AsnType): Date {
  const text = toAscii(contentOf(node));
  const century = tagOf(node) === UTC_TIME ? (text < '50' ? '20' : '19') : '';
  const iso = (century + text).replace(
    /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/,
    '$1-$2-$3T$4:$5:$6.000Z',
  );
  const time = new Date(iso);
  const isTime = tagOf(node) === UTC_TIME || tagOf(node) === GENERALIZED_TIME;
  if (!isTime || iso === text || time.toJSON() !== iso) throw new Error('a date is malformed');
  return time;
}

function readCertificate(node: AsnType): Certificate {
  const [signed, algorithm, signature] = membersOf(node, 3, 3);
  const fields = membersOf(signed, 6);
  const version =
    tagOf(fields[0]) === VERSION ? (unsignedOf(innerOf(fields.splice(0, 1)[0]))[0] ?? 0) + 1 : 1;
  const [serialNumber, signedAlgorithm, issuer, validity, subject, publicKey, ...optional] = fields;
  if (!equalBytes(encodingOf(algorithm), encodingOf(signedAlgorithm)))
    throw new Error('it names two signature algorithms');
  const [extensions, ...surplus] = optional.filter(
    (field) => !UNIQUE_IDS.includes(tagOf(field) ?? 0),
  );
  if (surplus.length > 0 || (extensions && (version !== 3 || tagOf(extensions) !== EXTENSIONS)))
    throw new Error('it has a field that its version lacks');
  const [notBefore, notAfter] = membersOf(validity, 2, 2).map(readTime);
  membersOf(publicKey, 2, 2);
  return {
    der: encodingOf(node),
    serialNumber: contentOf(expectType(serialNumber, Integer)),
    issuer: readName(issuer),
    subject: readName(subject),
    notBefore,
    notAfter,
    publicKey: encodingOf(publicKey),
    ...readExtensions(extensions ? membersOf(innerOf(extensions)) : []),
    tbsCertificate: encodingOf(signed),
    signatureAlgorithm: oidOf(membersOf(algorithm, 1, 2)[0]),
    signature: octetsOf(signature),
  };
}

/**
 * Reads an X.509 certificate in DER, of up to 64 KiB. What follows it is ignored, since cards pad
 * their files.
 * @throws `INVALID_ARGUMENT`, with the `reason` `'malformed'`.
 */
export const parseCertificate = (der: Uint8Array): Certificate =>
  parsing('certificate', der, () => readCertificate(decodeFirst(der)));

const PEM = /-----BEGIN CERTIFICATE-----([^-]*)(-----END CERTIFICATE-----)?/g;

function fromPem(text: string): Uint8Array[] {
  return Array.from(text.matchAll(PEM), ([, base64, end]) => {
    if (!end) throw new Error('a certificate is cut off');
    return fromBase64(base64.replace(/\s/g, ''));
  });
}

/**
 * The DER of each certificate in a file: one in DER, or any number in PEM.
 * @example
 * const anchors = readCertificates(await readFile('roots.pem'));
 */
export function readCertificates(file: Uint8Array | string): Uint8Array[] {
  const bytes = typeof file === 'string' ? encodeUtf8(file) : file;
  const found = parsing('certificate file', bytes, () => {
    const isDer = bytes[0] === 0x30 && bytes[1] > 0x80;
    return isDer ? [bytes] : fromPem(decodeTextFile(bytes));
  });
  if (found.length === 0)
    throw new Acr3901Error('INVALID_ARGUMENT', 'The file holds no certificate in DER or PEM.');
  return found.map((der) => parseCertificate(der).der);
}

import { bytesToNumberBE } from '@noble/curves/utils.js';
import { Boolean as AsnBoolean, type AsnType, BitString, OctetString } from 'asn1js';
import {
  booleanOf,
  contentOf,
  decode,
  expectType,
  innerOf,
  membersOf,
  oidOf,
  tagOf,
  unsignedOf,
} from './der.js';

const KEY_USAGES: KeyUsageName[] = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
  'encipherOnly',
  'decipherOnly',
];

/** A use of a key, as RFC 5280 names it. */
export type KeyUsageName =
  | 'digitalSignature'
  | 'nonRepudiation'
  | 'keyEncipherment'
  | 'dataEncipherment'
  | 'keyAgreement'
  | 'keyCertSign'
  | 'cRLSign'
  | 'encipherOnly'
  | 'decipherOnly';

/** What a certificate's extensions say. */
export interface Extensions {
  isAuthority: boolean;
  /** How many authorities may follow this one in a chain. */
  pathLength?: number;
  keyUsage?: KeyUsageName[];
  /** Object identifiers, with dots. */
  extendedKeyUsage?: string[];
  /** Whether a Netscape certificate type, if there is one, allows client authentication. */
  isNetscapeClient?: boolean;
  subjectKeyId?: Uint8Array;
  authorityKeyId?: Uint8Array;
  /** The issuer (in DER) and serial number of the issuer's certificate, where they are named. */
  authorityIssuer?: Uint8Array;
  authoritySerialNumber?: Uint8Array;
  /** The object identifiers of extensions that bind a verifier, and that this one cannot judge. */
  unsupportedExtensions: string[];
}

function basicConstraints(node: AsnType): Partial<Extensions> {
  const fields = membersOf(node, 0, 2);
  const isAuthority = fields[0] instanceof AsnBoolean && booleanOf(fields.shift());
  if (fields.length > 1) throw new Error('its basic constraints are malformed');
  return { isAuthority, pathLength: fields[0] && Number(bytesToNumberBE(unsignedOf(fields[0]))) };
}

function keyUsage(node: AsnType): Partial<Extensions> {
  const [unused, ...bytes] = contentOf(expectType(node, BitString));
  const isSet = (bit: number): boolean =>
    bit < bytes.length * 8 - unused && (bytes[bit >> 3] & (0x80 >> (bit % 8))) > 0;
  const usages = KEY_USAGES.filter((_, bit) => isSet(bit));
  if (usages.length === 0) throw new Error('its key usage is empty');
  return { keyUsage: usages };
}

/** A list whose members must each have one of these tags. */
function tagged(members: AsnType[], tags: number[]): AsnType[] {
  if (members.every((member) => tags.includes(tagOf(member) ?? 0))) return members;
  throw new Error('an extension has a field of an unknown kind');
}

const DIRECTORY_NAME = 0xa4;
const GENERAL_NAMES = [0xa0, 0x81, 0x82, 0xa3, DIRECTORY_NAME, 0xa5, 0x86, 0x87, 0x88];

function authorityKey(node: AsnType): Partial<Extensions> {
  const tags = [0x80, 0xa1, 0x82];
  const fields = tagged(membersOf(node), tags);
  const [id, names, serialNumber] = tags.map((tag) => fields.find((one) => tagOf(one) === tag));
  const [name] = names ? tagged([innerOf(names)], [DIRECTORY_NAME]) : [];
  return {
    authorityKeyId: id && contentOf(id),
    authorityIssuer: name && contentOf(name),
    authoritySerialNumber: serialNumber && contentOf(serialNumber),
  };
}

/** Nothing is taken from these two, but a certificate in which they are broken is not to be trusted. */
function alternativeNames(node: AsnType): Partial<Extensions> {
  tagged(membersOf(node), GENERAL_NAMES);
  return {};
}

function distributionPoints(node: AsnType): Partial<Extensions> {
  for (const point of membersOf(node)) tagged(membersOf(point, 1), [0xa0, 0x81, 0xa2]);
  return {};
}

/** Netscape's forerunner of the extended key usage, which older Belgian certificates have. */
function netscapeType(node: AsnType): Partial<Extensions> {
  return { isNetscapeClient: contentOf(expectType(node, BitString))[1] >= 0x80 };
}

const READERS: Record<string, (node: AsnType) => Partial<Extensions>> = {
  '2.5.29.14': (node) => ({ subjectKeyId: contentOf(expectType(node, OctetString)) }),
  '2.5.29.15': keyUsage,
  '2.5.29.17': alternativeNames,
  '2.5.29.31': distributionPoints,
  '2.16.840.1.113730.1.1': netscapeType,
  '2.5.29.19': basicConstraints,
  '2.5.29.35': authorityKey,
  '2.5.29.37': (node) => ({ extendedKeyUsage: membersOf(node, 1).map(oidOf) }),
};

/** Basic constraints, key usage and extended key usage. */
const MAY_BE_CRITICAL = ['2.5.29.19', '2.5.29.15', '2.5.29.37'];
/** These bind even if they are not critical: limits on names, addresses and AS numbers, and proxies. */
const ALWAYS_CRITICAL = [
  '2.5.29.30',
  '1.3.6.1.5.5.7.1.7',
  '1.3.6.1.5.5.7.1.8',
  '1.3.6.1.5.5.7.1.14',
];

export function readExtensions(list: AsnType[]): Extensions {
  const extensions: Extensions = { isAuthority: false, unsupportedExtensions: [] };
  const seen = new Set<string>();
  for (const extension of list) {
    const fields = membersOf(extension, 2, 3);
    const oid = oidOf(fields[0]);
    if (seen.has(oid)) throw new Error(`it has the extension ${oid} twice`);
    seen.add(oid);
    const value = contentOf(expectType(fields[fields.length - 1], OctetString));
    const isCritical =
      (fields.length === 3 && booleanOf(fields[1])) || ALWAYS_CRITICAL.includes(oid);
    if (isCritical && !MAY_BE_CRITICAL.includes(oid)) extensions.unsupportedExtensions.push(oid);
    Object.assign(extensions, READERS[oid]?.(decode(value)));
  }
  return extensions;
}

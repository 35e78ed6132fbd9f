import { encodeUtf8 } from '@acr3901/codec';
import { sha256 } from '@noble/hashes/sha2.js';
import { bigEndian, join, lazy, type Part, tlv } from '../../bytes.js';
import type { Day } from '../../validator.js';
import { type EcKey, RSA_EXPONENT, type RsaKey, rsaKey } from './keys.js';

/** The content of the key usage extension's bit string. */
const KEY_USAGE = { sign: '0780', commit: '06C0', decrypt: '0520', agree: '0308', issue: '0106' };

/** An authority, whose key is the RSA 2048 key of that index. */
export interface Issuer {
  commonName: string;
  keyIndex: number;
}

export const ROOT: Issuer = { commonName: 'SPECIMEN authority', keyIndex: 5 };
/** A forger can take the root's name, but not its key. */
export const FORGER: Issuer = { ...ROOT, keyIndex: 3 };

export interface Certified {
  key: RsaKey | EcKey;
  commonName: string;
  /** The holder of an identity card. */
  person?: { surname: string; givenName: string; serialNumber: string };
  expiry?: Day;
  usage: keyof typeof KEY_USAGE;
  issuer?: Issuer;
}

const SHA256_WITH_RSA = '30 0D 06 09 2A864886F70D01010B 05 00';
const VALID_FROM: Day = { year: '2000', month: '01', day: '01' };
const FAR_OFF: Day = { year: '2049', month: '12', day: '31' };
const UTF8_STRING = 0x0c;
const PRINTABLE_STRING = 0x13;

function name({ commonName, person }: Pick<Certified, 'commonName' | 'person'>): Uint8Array {
  const attribute = (oid: string, text = '', tag = UTF8_STRING): Part =>
    text && tlv(0x31, tlv(0x30, tlv(0x06, oid), tlv(tag, encodeUtf8(text))));
  return tlv(
    0x30,
    attribute('55040A', 'SPECIMEN'),
    attribute('550403', commonName),
    attribute('550404', person?.surname),
    attribute('55042A', person?.givenName),
    attribute('550405', person?.serialNumber, PRINTABLE_STRING),
  );
}

function time({ year, month, day }: Day, clock: string): Uint8Array {
  const text = `${year}${month}${day}${clock}Z`;
  return Number(year) < 2050 ? tlv(0x17, encodeUtf8(text.slice(2))) : tlv(0x18, encodeUtf8(text));
}

/** The key's SubjectPublicKeyInfo. */
export function publicKeyInfo(key: RsaKey | EcKey): Uint8Array {
  if ('point' in key) {
    const algorithm = tlv(0x30, tlv(0x06, '2A8648CE3D0201'), tlv(0x06, key.oid));
    return tlv(0x30, algorithm, tlv(0x03, '00', key.point()));
  }
  const numbers = tlv(0x30, tlv(0x02, '00', key.modulus), tlv(0x02, bigEndian(RSA_EXPONENT, 3)));
  return tlv(0x30, tlv(0x30, tlv(0x06, '2A864886F70D010101'), '0500'), tlv(0x03, '00', numbers));
}

function extensions(usage: Certified['usage']): Uint8Array {
  const critical = (oid: string, value: Uint8Array): Uint8Array =>
    tlv(0x30, tlv(0x06, oid), '0101FF', tlv(0x04, value));
  const basicConstraints = usage === 'issue' ? critical('551D13', tlv(0x30, '0101FF')) : '';
  return join(critical('551D0F', tlv(0x03, KEY_USAGE[usage])), basicConstraints);
}

/** An X.509 certificate in DER, by default from the specimens' root. */
export function certificate(subject: Certified): Uint8Array {
  const { key, expiry = FAR_OFF, usage, issuer = ROOT } = subject;
  const keyInfo = publicKeyInfo(key);
  const body = tlv(
    0x30,
    tlv(0xa0, '020102'),
    tlv(0x02, '01', sha256(keyInfo).subarray(0, 7)),
    SHA256_WITH_RSA,
    name(issuer),
    tlv(0x30, time(VALID_FROM, '000000'), time(expiry, '235959')),
    name(subject),
    keyInfo,
    tlv(0xa3, tlv(0x30, extensions(usage))),
  );
  const signature = rsaKey(2048, issuer.keyIndex).sign('SHA-256', body);
  return tlv(0x30, body, SHA256_WITH_RSA, tlv(0x03, '00', signature));
}

/** An authority's certificate, by default from itself. */
export function authorityCertificate(authority: Issuer, issuer = authority): Uint8Array {
  const key = rsaKey(2048, authority.keyIndex);
  return certificate({ key, commonName: authority.commonName, usage: 'issue', issuer });
}

const root = lazy(() => authorityCertificate(ROOT));

/**
 * The certificate, in DER, to which the Belgian, Estonian and PIV specimens chain. Its key is
 * public, so trust it in tests only.
 * @example await verifyCard(card, { anchors: [specimenRoot()] });
 */
export const specimenRoot = (): Uint8Array => root().slice();

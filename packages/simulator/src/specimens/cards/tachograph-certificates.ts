import { encodeUtf8 } from '@acr3901/codec';
import { bigEndian, join, tlv } from '../../bytes.js';
import {
  CURVE_OIDS,
  type Curve,
  type EcKey,
  ecKey,
  HASHES,
  RSA_EXPONENT,
  type RsaKey,
  rsaKey,
} from '../kit/keys.js';

/** A key, and the eight characters by which certificates refer to it. */
export interface Party<Key> {
  reference: string;
  key: Key;
}

/** The equipment type, which says what a certificate's holder may do. */
export const ROLES = {
  authority: 0x00,
  driverCard: 0x01,
  root: 0x0d,
  memberState: 0x0e,
  driverSigning: 0x11,
};

export const APPLICATIONS = { 1: 'FF 54 41 43 48 4F', 2: 'FF 53 4D 52 44 54' };

const [VALID_FROM, VALID_UNTIL] = [Date.UTC(2020, 0) / 1000, Date.UTC(2050, 0) / 1000];

export const rsaRoot = (): Party<RsaKey> => ({ reference: 'SPECROOT', key: rsaKey(1024, 2) });
export const ecParty = (curve: Curve, reference: string): Party<EcKey> => ({
  reference,
  key: ecKey(curve, reference),
});

/**
 * The SPECIMEN roots of both generations, to pass as `anchors`. Anyone can sign under them, so
 * trust them only in tests. `curve` is the specimen's option; without it, all six are covered.
 */
export function specimenTachographRoots(curve?: Curve): Uint8Array[] {
  const { reference, key } = rsaRoot();
  const roots = (curve ? [curve] : (Object.keys(CURVE_OIDS) as Curve[])).map((each) =>
    ecParty(each, 'SPECROOT'),
  );
  return [
    join(encodeUtf8(reference), key.modulus, bigEndian(RSA_EXPONENT, 8)),
    ...roots.map((root) => ecCertificate(root, root, ROLES.root)),
  ];
}

/** ISO 9796-2: the signature itself holds the first 106 bytes of the content. */
export function rsaCertificate(
  holder: Party<RsaKey>,
  issuer: Party<RsaKey>,
  role: number,
): Uint8Array {
  const content = join(
    '01',
    encodeUtf8(issuer.reference),
    APPLICATIONS[1],
    [role],
    bigEndian(VALID_UNTIL, 4),
    encodeUtf8(holder.reference),
    holder.key.modulus,
    bigEndian(RSA_EXPONENT, 8),
  );
  const block = join('6A', content.subarray(0, 106), HASHES['SHA-1'].digest(content), 'BC');
  return join(
    issuer.key.rsaPrivate(block) as Uint8Array,
    content.subarray(106),
    encodeUtf8(issuer.reference),
  );
}

export function ecCertificate(
  holder: Party<EcKey>,
  issuer: Party<EcKey>,
  role: number,
): Uint8Array {
  const body = tlv(
    0x7f4e,
    tlv(0x5f29, '00'),
    tlv(0x42, encodeUtf8(issuer.reference)),
    tlv(0x5f4c, APPLICATIONS[2], [role]),
    tlv(0x7f49, tlv(0x06, holder.key.oid), tlv(0x86, holder.key.point())),
    tlv(0x5f20, encodeUtf8(holder.reference)),
    tlv(0x5f25, bigEndian(VALID_FROM, 4)),
    tlv(0x5f24, bigEndian(VALID_UNTIL, 4)),
  );
  return tlv(0x7f21, body, tlv(0x5f37, issuer.key.sign(issuer.key.digest(body), 'compact')));
}

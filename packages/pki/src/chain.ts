import { equalBytes } from '@acr3901/codec';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { type Certificate, parseCertificate } from './certificate.js';
import type { HashName } from './hash.js';
import { type PublicKey, parsePublicKey } from './public-key.js';
import { verifySignature } from './signature.js';

/**
 * What a certificate must be fit for.
 * - `authenticate`: digital signatures, and client authentication if extended usages are listed.
 * - `sign`: non-repudiation.
 * - `authority`: issuing certificates.
 * - `register`: signing Belgian identity files. A root must have issued it directly, to the RRN.
 */
export type Role = 'authenticate' | 'sign' | 'authority' | 'register';

/**
 * Why a chain is not trusted.
 * - `unknown-issuer`: it does not lead to an anchor.
 * - `bad-signature`: a signature is wrong, or its algorithm is not supported.
 * - `expired`: a certificate or the anchor is not valid at that time, or not yet.
 * - `wrong-role`: the leaf is unfit, an issuer may not issue, or a critical extension is unknown.
 * - `malformed`: a certificate or its key cannot be read.
 */
export type ChainFailure =
  'unknown-issuer' | 'bad-signature' | 'expired' | 'wrong-role' | 'malformed';

/** The verdict on a chain. */
export type ChainResult =
  { trusted: true; reason?: undefined } | { trusted: false; reason: ChainFailure };

/** A chain, and what to judge it by. */
export interface VerifyChainOptions {
  /** In DER, from the leaf upwards, 10 at most. The anchor may be the last. */
  certificates: readonly Uint8Array[];
  /** The certificates that you trust, in DER. They need not be self-signed. */
  anchors: readonly Uint8Array[];
  /** Without it, the leaf may be for any use. */
  role?: Role;
  /** Now by default. */
  at?: Date;
}

const MAX_CERTIFICATES = 10;
const CLIENT_AUTH = '1.3.6.1.5.5.7.3.2';

const ALGORITHMS: Record<string, [PublicKey['kind'], HashName?]> = {
  '1.2.840.113549.1.1.5': ['rsa', 'SHA-1'],
  '1.2.840.113549.1.1.11': ['rsa', 'SHA-256'],
  '1.2.840.113549.1.1.12': ['rsa', 'SHA-384'],
  '1.2.840.113549.1.1.13': ['rsa', 'SHA-512'],
  '1.2.840.10045.4.3.2': ['ecdsa', 'SHA-256'],
  '1.2.840.10045.4.3.3': ['ecdsa', 'SHA-384'],
  '1.2.840.10045.4.3.4': ['ecdsa', 'SHA-512'],
  '1.3.101.112': ['ed25519'],
};

const isSelfIssued = ({ issuer, subject }: Certificate): boolean =>
  equalBytes(issuer.der, subject.der);

/** Whether a path, from its leaf to its anchor, is fit for each role. */
const ROLES: Record<Role, (path: Certificate[]) => boolean | undefined> = {
  authenticate: (path) =>
    path[0].keyUsage?.includes('digitalSignature') &&
    path[0].isNetscapeClient !== false &&
    path.every(({ extendedKeyUsage }) => extendedKeyUsage?.includes(CLIENT_AUTH) ?? true),
  sign: ([leaf]) => leaf.keyUsage?.includes('nonRepudiation'),
  authority: ([leaf]) => leaf.isAuthority && leaf.keyUsage?.includes('keyCertSign'),
  register: (path) =>
    path.length === 2 && isSelfIssued(path[1]) && path[0].subject.commonName?.endsWith('RRN'),
};

const agree = (a?: Uint8Array, b?: Uint8Array): boolean => !a || !b || equalBytes(a, b);

function isSignedBy(certificate: Certificate, issuer: Certificate): boolean {
  const { tbsCertificate: data, signatureAlgorithm, signature } = certificate;
  const [kind, hash] = ALGORITHMS[signatureAlgorithm] ?? [];
  const publicKey = parsePublicKey(issuer.publicKey);
  return (
    publicKey.kind === kind &&
    agree(certificate.authorityKeyId, issuer.subjectKeyId) &&
    agree(certificate.authorityIssuer, issuer.issuer.der) &&
    agree(certificate.authoritySerialNumber, issuer.serialNumber) &&
    verifySignature({ publicKey, data, hash, signature })
  );
}

const mayIssue = (
  { isAuthority, keyUsage, pathLength = Infinity }: Certificate,
  authoritiesBelow: number,
): boolean =>
  isAuthority && (keyUsage?.includes('keyCertSign') ?? true) && authoritiesBelow <= pathLength;

/** Each way from the leaf to an anchor, by names alone. Several anchors may share a name. */
function findPaths(chain: Certificate[], anchors: Certificate[]): Certificate[][] {
  const paths = anchors.some(({ der }) => equalBytes(der, chain[0].der)) ? [[chain[0]]] : [];
  for (const [index, certificate] of chain.entries()) {
    const isIssuer = ({ subject }: Certificate): boolean =>
      equalBytes(subject.der, certificate.issuer.der);
    if (isSelfIssued(certificate)) break;
    paths.push(...anchors.filter(isIssuer).map((anchor) => [...chain.slice(0, index + 1), anchor]));
    if (!chain[index + 1] || !isIssuer(chain[index + 1])) break;
  }
  return paths;
}

function checkPath(
  path: Certificate[],
  role: Role | undefined,
  at: Date,
): ChainFailure | undefined {
  const issuers = path.slice(1);
  if (!issuers.every((issuer, index) => isSignedBy(path[index], issuer))) return 'bad-signature';
  if (!path.every(({ notBefore, notAfter }) => notBefore <= at && at < notAfter)) return 'expired';
  const isFit =
    issuers.every(mayIssue) &&
    path.every(({ unsupportedExtensions }) => unsupportedExtensions.length === 0) &&
    (!role || ROLES[role](path));
  return isFit ? undefined : 'wrong-role';
}

function checkOptions({ certificates, anchors, role, at }: VerifyChainOptions): void {
  const refuse = (message: string): never => {
    throw new Acr3901Error('INVALID_ARGUMENT', message);
  };
  if (!Array.isArray(certificates) || certificates.length === 0)
    refuse('certificates must be a list that starts with the leaf.');
  if (!Array.isArray(anchors)) refuse('anchors must be a list of certificates.');
  if (role !== undefined && !Object.keys(ROLES).includes(role))
    refuse(`role must be one of ${Object.keys(ROLES).join(', ')}, not ${role}.`);
  if (at !== undefined && !Number.isFinite(at?.getTime?.())) refuse('at must be a valid Date.');
}

/**
 * Checks that a certificate leads to one of `anchors`: each signature, each validity, each issuer's
 * right to issue, and the leaf's `role`. **Revocation is not checked.** Where it cannot judge, it
 * refuses: name constraints, an unknown critical extension, names that match only after case
 * folding, a self-issued certificate that is no anchor, and more than 10 certificates.
 * @throws `INVALID_ARGUMENT` for a bad option or anchor. A bad chain is a result, not an error.
 * @example
 * const { trusted, reason } = verifyChain({ certificates: [leaf, issuer], anchors, role: 'sign' });
 */
export function verifyChain(options: VerifyChainOptions): ChainResult {
  checkOptions(options);
  const { certificates, role, at = new Date() } = options;
  const anchors = options.anchors.map(parseCertificate);
  if (certificates.length > MAX_CERTIFICATES) return { trusted: false, reason: 'malformed' };
  try {
    const chain = certificates.map(parseCertificate);
    parsePublicKey(chain[0].publicKey);
    const failures = findPaths(chain, anchors).map((path) => checkPath(path, role, at));
    if (failures.includes(undefined)) return { trusted: true };
    // Of anchors that share a name, the one whose key fits tells the most.
    const reason = failures.find((one) => one !== 'bad-signature') ?? failures[0];
    return { trusted: false, reason: reason ?? 'unknown-issuer' };
  } catch (error) {
    const isUnreadable =
      hasCode(error, 'UNSUPPORTED') || (error as Acr3901Error).reason === 'malformed';
    if (isUnreadable) return { trusted: false, reason: 'malformed' };
    throw error;
  }
}

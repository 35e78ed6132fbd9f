// Validates a Web eID token. It needs @acr3901/pki alone, and no card or reader.
import {
  digestOf,
  type HashName,
  parseCertificate,
  verifyChain,
  verifySignature,
} from '@acr3901/pki';
import type { LogInRequest } from './client.js';

/** Whose cards may log in. */
export interface TrustedIssuer {
  /** A personal number means something only together with this. */
  country: string;
  anchors: Uint8Array[];
  /** The common names of the authorities that certify people. A state's root has others too. */
  authority: RegExp;
}

export interface Holder {
  country: string;
  personalNumber: string;
  givenName?: string;
  surname?: string;
}

export interface Expectation {
  /** The site's own, never one that the request names. */
  origin: string;
  nonce: string;
  issuers: TrustedIssuer[];
  at?: Date;
}

const HASHES = new Map<string, HashName>([
  ['ES256', 'SHA-256'],
  ['ES384', 'SHA-384'],
  ['RS256', 'SHA-256'],
]);

/** The holder who made the token, or an error. Before you rely on it, ask the issuer's OCSP service. */
export function validateToken(
  { token, issuer }: Omit<LogInRequest, 'session'>,
  { origin, nonce, issuers, at }: Expectation,
): Holder {
  const hash = HASHES.get(token.algorithm);
  if (token.format !== 'web-eid:1.0' || !hash) throw new Error('The token is of an unknown kind.');
  const certificates = [token.unverifiedCertificate, ...(issuer ? [issuer] : [])].map((text) =>
    Buffer.from(String(text), 'base64'),
  );
  const { publicKey, subject, issuer: authority } = parseCertificate(certificates[0]);
  const trusted = issuers.find(
    (one) =>
      one.authority.test(authority.commonName ?? '') &&
      verifyChain({ certificates, anchors: one.anchors, role: 'authenticate', at }).trusted,
  );
  if (!trusted) throw new Error('The certificate is not trusted.');

  const data = Buffer.concat(
    [origin, nonce].map((text) => digestOf({ data: Buffer.from(text), hash })),
  );
  const signature = Buffer.from(String(token.signature), 'base64');
  if (!verifySignature({ publicKey, data, hash, signature, format: 'raw' }))
    throw new Error('The signature does not answer this challenge for this site.');
  const { serialNumber: personalNumber, givenName, surname } = subject;
  if (!personalNumber) throw new Error('The certificate has no personal number.');
  return { country: trusted.country, personalNumber, givenName, surname };
}

import { concatBytes, encodeUtf8 } from '@acr3901/codec';
import { digestOf, parsePublicKey } from '@acr3901/pki';
import { Acr3901Error } from '@acr3901/types';
import { toBase64 } from '@exodus/bytes/base64.js';
import type { SigningHash } from './key-driver.js';
import type { AttemptOptions, PinInput } from './pin-guard.js';
import type { Signer } from './signer.js';

/** A server's challenge, and the PIN with which to answer it. */
export interface WebEidOptions extends AttemptOptions {
  /** The site's `location.origin`: `https`, with no slash at the end. */
  origin: string;
  /** As the server sent it: 44 to 128 characters, which are not decoded. */
  nonce: string;
  pin: PinInput;
}

/** What Web eID's validators take. The certificate and the signature are in Base64. */
export interface WebEidToken {
  unverifiedCertificate: string;
  algorithm: 'RS256' | 'ES256' | 'ES384';
  signature: string;
  format: 'web-eid:1.0';
  appVersion: string;
}

const ALGORITHMS: Record<string, [WebEidToken['algorithm'], SigningHash] | undefined> = {
  rsa: ['RS256', 'SHA-256'],
  p256: ['ES256', 'SHA-256'],
  p384: ['ES384', 'SHA-384'],
};

/** As browsers write it, since a server compares the very text. React Native's URL cannot tell. */
const ORIGIN = /^https:\/\/([a-z\d_.-]+|\[[\da-f:]+\])(:(?!443$)[1-9]\d{0,4})?$/;

const invalid = (message: string): Acr3901Error => new Acr3901Error('INVALID_ARGUMENT', message);

/**
 * Logs in with a card's `authenticate` key: the `web-eid:1.0` token that the Web eID extension would
 * give. Here your code names the origin and sees the PIN, so the token does not resist phishing.
 * @example const token = await webEidToken(signer, { origin: location.origin, nonce, pin: askForPin });
 */
export async function webEidToken(signer: Signer, options: WebEidOptions): Promise<WebEidToken> {
  const { origin, nonce, pin, lastAttempt, signal, timeout } = { ...options };
  if (signer?.key !== 'authenticate')
    throw invalid("Logging in needs a signer that was opened with key: 'authenticate'.");
  if (typeof origin !== 'string' || !ORIGIN.test(origin))
    throw invalid('The origin must be as location.origin gives it, such as https://example.org.');
  if (typeof nonce !== 'string' || nonce.length < 44 || nonce.length > 128)
    throw invalid('The nonce must be a text of 44 to 128 characters.');
  const key = parsePublicKey(signer.publicKey);
  const [algorithm, hash] = ALGORITHMS[key.kind === 'ecdsa' ? key.curve : key.kind] ?? [];
  if (!signer.certificate || !algorithm) {
    const message = 'Web eID needs an RSA, P-256 or P-384 key that has a certificate.';
    throw new Acr3901Error('UNSUPPORTED', message);
  }
  const data = concatBytes(
    ...[origin, nonce].map((text) => digestOf({ data: encodeUtf8(text), hash })),
  );
  const signature = await signer.sign({
    data,
    hash,
    format: 'raw',
    pin,
    lastAttempt,
    signal,
    timeout,
  });
  return {
    unverifiedCertificate: toBase64(signer.certificate),
    algorithm,
    signature: toBase64(signature),
    format: 'web-eid:1.0',
    appVersion: 'pkg:npm/%40acr3901/cards',
  };
}

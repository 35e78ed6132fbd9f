import { equalBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import { ed25519 } from '@noble/curves/ed25519.js';
import { type CurveName, curveNamed } from './curves.js';
import { checkBytes, parsing } from './der.js';
import { digestOf, type Message } from './hash.js';
import { type PublicKey, parsePublicKey } from './public-key.js';
import { pkcs1Block, recoverRsaBlock } from './rsa.js';

/** How an ECDSA signature is written: in DER, as X.509 and CMS want, or as r ‖ s. */
export type SignatureFormat = 'der' | 'raw';

/** A signature, with the key and the message that it must fit. */
export interface VerifySignatureOptions extends Message {
  /** A SubjectPublicKeyInfo, or its parts. */
  publicKey: Uint8Array | PublicKey;
  signature: Uint8Array;
  /** `'der'` by default. Only ECDSA has two forms. */
  format?: SignatureFormat;
}

const NOBLE_FORMATS = { der: 'der', raw: 'compact' } as const;

/** noble throws on a signature or a point of the wrong length. */
function orFalse(verify: () => boolean): boolean {
  try {
    return verify();
  } catch {
    return false;
  }
}

/**
 * Whether an RSA (PKCS #1 v1.5), ECDSA or Ed25519 signature is right. A malformed one is `false`.
 * Ed25519 hashes by itself, so its message is `data` or `digest` as given. OpenPGP cards sign the
 * digest. RSA keys have 1024 to 8192 bits, since Belgian cards carry 1024. RSA-PSS is not supported.
 * @example
 * verifySignature({ publicKey: parseCertificate(der).publicKey, data, hash: 'SHA-384', signature });
 */
export function verifySignature(options: VerifySignatureOptions): boolean {
  const { publicKey, signature, format = 'der' } = options;
  const key = (publicKey as PublicKey)?.kind
    ? (publicKey as PublicKey)
    : parsePublicKey(publicKey as Uint8Array);
  const digest = digestOf(options);
  checkBytes('signature', signature);
  if (format !== 'der' && format !== 'raw')
    throw new Acr3901Error('INVALID_ARGUMENT', `format must be der or raw, not ${format}.`);

  if (key.kind === 'rsa') {
    const block = recoverRsaBlock(key, signature);
    return !!block && equalBytes(block, pkcs1Block({ digest, hash: options.hash }, block.length));
  }
  if (key.kind === 'ed25519')
    return orFalse(() =>
      ed25519.verify(signature, options.data ?? digest, key.point, { zip215: false }),
    );
  const { ecdsa } = curveNamed(key.curve);
  // Cards do not keep to the lower of the two values of s.
  const rules = { prehash: false, lowS: false, format: NOBLE_FORMATS[format] };
  return orFalse(() => ecdsa.verify(signature, digest, key.point, rules));
}

/**
 * Rewrites an ECDSA signature from one form to the other.
 * @throws `INVALID_ARGUMENT` if it is no signature in the form `from` on that curve.
 */
export function convertSignature(
  signature: Uint8Array,
  { curve, from, to }: { curve: CurveName; from: SignatureFormat; to: SignatureFormat },
): Uint8Array {
  const { Signature } = curveNamed(curve).ecdsa;
  return parsing('signature', signature, () =>
    Signature.fromBytes(signature, NOBLE_FORMATS[from]).toBytes(NOBLE_FORMATS[to]),
  );
}

// The rules of a signature, which are the same for every card.
import { convertSignature, digestOf, type PublicKey, verifySignature } from '@acr3901/pki';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { checkChoice } from '../check-choice.js';
import type { CardSignature, Code, PinSession, SigningHash, SigningRequest } from './key-driver.js';
import { type AttemptOptions, obtainCode, type PinInput, withCode } from './pin-guard.js';

/** What to sign, and with which PIN. Give either `data` or `digest`. */
export interface SignOptions extends AttemptOptions {
  /** It is hashed here. */
  data?: Uint8Array;
  /** The data's hash by `hash`, as a server sends it. */
  digest?: Uint8Array;
  /** SHA-256 by default. */
  hash?: SigningHash;
  pin: PinInput;
  /** `'raw'` gives an ECDSA signature as r ‖ s, as Web Crypto and JWS want. By default it is DER. */
  format?: 'der' | 'raw';
}

/** The checked part of `SignOptions`. */
export interface Message extends Omit<SigningRequest, 'key'> {
  format: 'der' | 'raw';
}

export function checkMessage(options: Partial<SignOptions> = {}): Message {
  const { data, digest, hash = 'SHA-256', format = 'der' } = options;
  checkChoice('hash', hash, ['SHA-256', 'SHA-384', 'SHA-512']);
  checkChoice('format', format, ['der', 'raw']);
  // A copy, since the caller's bytes could change while someone types the PIN.
  return { digest: Uint8Array.from(digestOf({ data, digest, hash })), hash, format };
}

/** The card's signature in the form asked for, once `key` has verified it. */
export function checkSignature(
  { signature, format }: CardSignature,
  key: PublicKey,
  { digest, hash, format: to }: Message,
): Uint8Array {
  if (!verifySignature({ publicKey: key, digest, hash, signature, format })) {
    throw new Acr3901Error('VERIFY_FAILED', "The card's signature does not fit its public key.", {
      remedy: 'The card may be a copy, or its key may have been replaced without its certificate.',
    });
  }
  if (key.kind !== 'ecdsa') return signature;
  return convertSignature(signature, { curve: key.curve, from: format, to });
}

/** Signs with the key that `code` opens, which its session names. */
export async function signWithPin(
  channel: ApduChannel,
  code: Code<PinSession & { key: PublicKey }>,
  options: Partial<SignOptions> = {},
): Promise<Uint8Array> {
  const message = checkMessage(options);
  const usable: typeof code = {
    ...code,
    async open(card) {
      const session = await code.open(card);
      if (!session.mustChange || session.attemptsLeft === 0) return session;
      throw new Acr3901Error('CARD_STATUS', `The card's first ${code.name} cannot be used.`, {
        reason: 'pin-not-changed',
        remedy: 'Change it, and then sign.',
      });
    },
  };
  const pin = await obtainCode(channel, usable, 'pin', options.pin, options);
  const { answer, key } = await withCode(channel, usable, options, async (session, present) => ({
    answer: await session.sign(present, pin, { ...message, key: session.key }),
    key: session.key,
  }));
  return checkSignature(answer, key, message);
}

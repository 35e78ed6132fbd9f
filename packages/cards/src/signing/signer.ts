import { encodePublicKey } from '@acr3901/pki';
import type { ApduChannel, CallOptions } from '@acr3901/types';
import { checkChoice } from '../check-choice.js';
import { withSecretTransaction } from '../recognise.js';
import { findKey, type KeyOptions } from './find-key.js';
import type { KeyName } from './key-driver.js';
import { type SignOptions, signWithPin } from './sign.js';
import type { SigningType } from './signing-types.js';

/** Which key to open. */
export interface OpenSignerOptions extends KeyOptions, CallOptions {
  key: KeyName;
}

/** One key of a card. It holds no PIN, and leaves the card free between calls. */
export interface Signer {
  readonly type: SigningType;
  readonly key: KeyName;
  /** In DER. An OpenPGP key has none. */
  readonly certificate?: Uint8Array;
  /** The SubjectPublicKeyInfo, in DER. */
  readonly publicKey: Uint8Array;
  /**
   * Sends the PIN once, signs, and logs out. The result is a PKCS #1 v1.5, ECDSA or Ed25519
   * signature that `publicKey` has verified. Ed25519's message is the digest, even if you pass `data`.
   * @throws `WRONG_CODE` with `attemptsLeft`; `CARD_LOCKED`; `CONSENT_REQUIRED` before a last attempt.
   */
  sign(options: SignOptions): Promise<Uint8Array>;
  /** `certificate`, then its issuer's if the card holds that, as a Belgian one does. For `verifyChain`. */
  readChain(options?: CallOptions): Promise<Uint8Array[]>;
}

/**
 * Recognises a Belgian, Estonian, PIV or OpenPGP card, and reads one key's public half. It sends no
 * PIN. A missing key is `NOT_FOUND`, and another known card `UNSUPPORTED`.
 * @example
 * const signer = await openSigner(card, { key: 'sign' });
 * const signature = await signer.sign({ data, pin: ({ attemptsLeft }) => ask(attemptsLeft) });
 */
export async function openSigner(
  channel: ApduChannel,
  options: OpenSignerOptions,
): Promise<Signer> {
  checkChoice('key', options?.key, ['authenticate', 'sign']);
  const { type, driver, key, certificate } = await withSecretTransaction(
    channel,
    options,
    async (card) => {
      const found = await findKey(card, options);
      return { ...found, ...(await found.driver.readKey(card)) };
    },
  );
  const { pin, readIssuer } = driver;
  const code = { ...pin, open: async (card: ApduChannel) => ({ ...(await pin.open(card)), key }) };
  return {
    type,
    key: options.key,
    certificate,
    publicKey: encodePublicKey(key),
    sign: (request) => signWithPin(channel, code, request),
    async readChain(call = {}) {
      const issuer = readIssuer && (await withSecretTransaction(channel, call, readIssuer));
      return [certificate, issuer].filter((der) => der !== undefined);
    },
  };
}

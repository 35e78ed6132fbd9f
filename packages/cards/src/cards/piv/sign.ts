import { concatBytes, splitBytes } from '@acr3901/codec';
import { encodeTlv, transmit, verifyPin } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { OK, statusError } from '../../commands.js';
import { lookUp, malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { padDigest } from '../../formats/pkcs1.js';
import { unsigned } from '../../formats/x509.js';
import { withApplication } from '../../recognise.js';
import type { PivCertificate, PivSlot } from './data.js';
import { piv, readCertificate, readPinReference, SLOTS } from './driver.js';

export type PivHash = 'SHA-256' | 'SHA-384' | 'SHA-512';

export interface SignWithPivOptions extends CallOptions {
  slot: PivSlot;
  /** What to sign. It is hashed here. */
  data: Uint8Array;
  /** SHA-256 by default. */
  hash?: PivHash;
  /** 6 to 8 characters. Slot 9E needs none, and is sent none. */
  pin?: string;
  /** Allows an attempt at the PIN that is, or may be, the last. */
  lastAttempt?: boolean;
  /** `'raw'` gives an ECDSA signature as r ‖ s, as WebCrypto and JWS want. RSA has one form. */
  format?: 'der' | 'raw';
}

/** The card's number for an algorithm, and how many bytes it signs. */
interface Algorithm {
  id: number;
  size: number;
  isRsa?: true;
}

const ALGORITHMS: Record<string, Algorithm> = {
  rsa1024: { id: 0x06, size: 128, isRsa: true },
  rsa2048: { id: 0x07, size: 256, isRsa: true },
  rsa3072: { id: 0x05, size: 384, isRsa: true },
  rsa4096: { id: 0x16, size: 512, isRsa: true },
  p256: { id: 0x11, size: 32 },
  p384: { id: 0x14, size: 48 },
};

const HASHES = { 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 };
const NO_PIN = '9E';

function checkChoice(name: string, value: string, choices: string[]): void {
  if (choices.includes(value)) return;
  throw new Acr3901Error('INVALID_ARGUMENT', `The ${name} must be one of ${choices.join(', ')}.`);
}

const leftPad = (bytes: Uint8Array, size: number): Uint8Array =>
  concatBytes(new Uint8Array(size - bytes.length), bytes);

async function requireCertificate(card: ApduChannel, slot: PivSlot): Promise<PivCertificate> {
  const certificate = await readCertificate(card, slot);
  if (certificate) return certificate;
  throw new Acr3901Error('NOT_FOUND', `The card has no certificate in slot ${slot}.`, {
    reason: 'empty-slot',
    remedy: 'Read the card to see which slots are filled.',
  });
}

/** GENERAL AUTHENTICATE, chained where it passes 255 bytes. */
async function authenticate(
  card: ApduChannel,
  slot: PivSlot,
  algorithm: Algorithm,
  input: Uint8Array,
): Promise<Uint8Array> {
  const children = [
    { tag: 0x82, value: '' },
    { tag: 0x81, value: input },
  ];
  const pieces = splitBytes(encodeTlv([{ tag: 0x7c, children }]), 255);
  const header = { ins: 0x87, p1: algorithm.id, p2: Number.parseInt(slot, 16) };
  let answer: Uint8Array = new Uint8Array();
  for (const [i, data] of pieces.entries()) {
    const chaining = i < pieces.length - 1 ? { cla: 0x10 } : { cla: 0, le: 256 };
    const reply = await transmit(card, { ...header, ...chaining, data });
    if (reply.sw !== OK) throw statusError('GENERAL AUTHENTICATE', `key ${slot}`, reply.sw);
    answer = reply.data;
  }
  return answer;
}

function parseSignature(answer: Uint8Array, { size, isRsa }: Algorithm, raw: boolean): Uint8Array {
  const file = 'signature';
  const signature = valueOfTag(unwrap(file, answer, 0x7c), 0x82) ?? new Uint8Array();
  if (isRsa) {
    if (signature.length === size) return signature;
    throw malformed(file, `it has ${signature.length} bytes instead of ${size}`);
  }
  const numbers = unwrap(file, signature, 0x30).map(({ value }) => unsigned(value));
  if (
    signature[0] !== 0x30 ||
    numbers.length !== 2 ||
    numbers.some(({ length }) => length > size)
  ) {
    throw malformed(file, 'it is no ECDSA signature');
  }
  return raw ? concatBytes(...numbers.map((number) => leftPad(number, size))) : signature;
}

/**
 * The certificate of one slot, or `NOT_FOUND`.
 * @example const { der } = await readPivCertificate(card, '9A');
 */
export async function readPivCertificate(
  channel: ApduChannel,
  slot: PivSlot,
  options: CallOptions = {},
): Promise<PivCertificate> {
  checkChoice('slot', slot, Object.keys(SLOTS));
  return withApplication(channel, piv, options, (card) => requireCertificate(card, slot));
}

/**
 * Signs with a PIV key, as PKCS #1 v1.5 or ECDSA. The PIN is sent once, and only when all else is in
 * order. It stays verified until the card is reset or disconnected.
 * @example const signature = await signWithPiv(card, { slot: '9C', data, pin });
 */
export async function signWithPiv(
  channel: ApduChannel,
  options: SignWithPivOptions,
): Promise<Uint8Array> {
  const { slot, data, hash = 'SHA-256', pin = '', lastAttempt, format = 'der' } = { ...options };
  checkChoice('slot', slot, Object.keys(SLOTS));
  checkChoice('hash', hash, Object.keys(HASHES));
  checkChoice('format', format, ['der', 'raw']);
  // A string could be text or hex, and a signature over the wrong one is still valid.
  if (!ArrayBuffer.isView(data)) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The data to sign must be a Uint8Array.');
  }
  if (slot !== NO_PIN && !(typeof pin === 'string' && /^[ -~]{6,8}$/.test(pin))) {
    const message = `Slot ${slot} needs a PIN of 6 to 8 ASCII characters. Nothing was sent.`;
    throw new Acr3901Error('INVALID_ARGUMENT', message, { option: 'pin' });
  }
  const digest = HASHES[hash](new Uint8Array(data.buffer, data.byteOffset, data.byteLength));

  return withApplication(channel, piv, options, async (card) => {
    const { keyAlgorithm } = await requireCertificate(card, slot);
    const algorithm = lookUp(ALGORITHMS, keyAlgorithm);
    if (!algorithm) {
      const message = `The key in slot ${slot} is ${keyAlgorithm ?? 'of an unknown kind'}.`;
      const remedy = `Use a key that is one of ${Object.keys(ALGORITHMS).join(', ')}.`;
      throw new Acr3901Error('UNSUPPORTED', message, { remedy });
    }
    const { size, isRsa } = algorithm;
    const input = isRsa ? padDigest(digest, size) : leftPad(digest.subarray(0, size), size);
    // Slot 9C signs only if VERIFY was the very last command.
    if (slot !== NO_PIN) {
      await verifyPin(card, pin, {
        reference: await readPinReference(card),
        padTo: 8,
        lastAttempt,
      });
    }
    return parseSignature(
      await authenticate(card, slot, algorithm, input),
      algorithm,
      format === 'raw',
    );
  });
}

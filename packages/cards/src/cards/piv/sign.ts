import { concatBytes, encodeUtf8, splitBytes, toHex } from '@acr3901/codec';
import { type CommandApdu, encodeTlv, pinState } from '@acr3901/iso7816';
import { type PublicKey, pkcs1Block } from '@acr3901/pki';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import { checkChoice } from '../../check-choice.js';
import { transmitOrThrow } from '../../commands.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { requireType, withApplication } from '../../recognise.js';
import { type CardKey, certifiedKey, fitDigest } from '../../signing/card-key.js';
import type {
  CardSignature,
  CodeFormat,
  KeyDriver,
  PinSession,
  PukSession,
  SigningRequest,
} from '../../signing/key-driver.js';
import { checkMessage, checkSignature, type SignOptions, signWithPin } from '../../signing/sign.js';
import type { PivCertificate, PivSlot } from './data.js';
import { APPLICATION_PIN, piv, readCertificate, readPinReference, SLOTS } from './driver.js';

/** As for a `Signer`, with the slot. */
export interface SignWithPivOptions extends Omit<SignOptions, 'pin'> {
  slot: PivSlot;
  /** 6 to 8 characters, or a function that asks. Slot 9E needs none, and is sent none. */
  pin?: SignOptions['pin'];
}

/** The card's number for each algorithm. */
const ALGORITHMS: Record<string, number> = {
  rsa1024: 0x06,
  rsa2048: 0x07,
  rsa3072: 0x05,
  rsa4096: 0x16,
  p256: 0x11,
  p384: 0x14,
};

const NO_PIN = '9E';

const format = (name: string): CodeFormat => ({
  name,
  rule: '6 to 8 ASCII characters',
  fits: (code) => /^[ -~]{6,8}$/.test(code),
});

/** A command whose data is `codes`, each filled up to 8 bytes. */
function codeCommand(ins: number, reference: number, ...codes: string[]): CommandApdu {
  const blocks = codes.map((code) => concatBytes(encodeUtf8(code), [0xff, 0xff]).subarray(0, 8));
  return { cla: 0, ins, p1: 0, p2: reference, data: concatBytes(...blocks) };
}

/** Older cards refuse to log out. Selecting the card's default application ends their session. */
const logOut = (reference: number): string[] => [
  `00 20 FF ${toHex([reference])}`,
  '00 A4 04 00 00',
];

const select = (card: ApduChannel): Promise<unknown> => requireType(card, piv);

async function requireCertificate(card: ApduChannel, slot: PivSlot): Promise<PivCertificate> {
  const certificate = await readCertificate(card, slot);
  if (certificate) return certificate;
  throw new Acr3901Error('NOT_FOUND', `The card has no certificate in slot ${slot}.`, {
    reason: 'empty-slot',
    remedy: 'Read the card to see which slots are filled.',
  });
}

async function readKey(card: ApduChannel, slot: PivSlot): Promise<CardKey> {
  const { der } = await requireCertificate(card, slot);
  return certifiedKey(`certificate ${slot}`, der, Object.keys(ALGORITHMS));
}

/** The algorithm's number, and what to sign: the card neither hashes nor pads. */
function inputFor({ digest, hash, key }: SigningRequest): [number, Uint8Array] {
  if (key.kind === 'rsa') {
    const size = key.modulus.length;
    return [ALGORITHMS[`rsa${8 * size}`], pkcs1Block({ digest, hash }, size)];
  }
  const isP256 = key.kind === 'ecdsa' && key.curve === 'p256';
  return isP256
    ? [ALGORITHMS.p256, fitDigest(digest, 32)]
    : [ALGORITHMS.p384, fitDigest(digest, 48)];
}

/** GENERAL AUTHENTICATE, chained where it passes 255 bytes. */
async function authenticate(
  card: ApduChannel,
  slot: PivSlot,
  request: SigningRequest,
): Promise<CardSignature> {
  const [algorithm, input] = inputFor(request);
  const children = [
    { tag: 0x82, value: '' },
    { tag: 0x81, value: input },
  ];
  const pieces = splitBytes(encodeTlv([{ tag: 0x7c, children }]), 255);
  const header = { ins: 0x87, p1: algorithm, p2: Number.parseInt(slot, 16) };
  let answer: Uint8Array = new Uint8Array();
  for (const [i, data] of pieces.entries()) {
    const chaining = i < pieces.length - 1 ? { cla: 0x10 } : { cla: 0, le: 256 };
    const command = { ...header, ...chaining, data };
    answer = await transmitOrThrow(card, 'GENERAL AUTHENTICATE', `key ${slot}`, command);
  }
  const signature = valueOfTag(unwrap('signature', answer, 0x7c), 0x82) ?? new Uint8Array();
  return { signature, format: 'der' };
}

/** Goes on from `select`. */
async function openPin(card: ApduChannel, slot: PivSlot): Promise<PinSession> {
  const reference = await readPinReference(card);
  return {
    ...(await pinState(card, { reference })),
    logOut: logOut(reference),
    async sign(present, pin, request) {
      // Slot 9C signs only if VERIFY was the very last command.
      await present(codeCommand(0x20, reference, pin));
      return authenticate(card, slot, request);
    },
    change: (present, pin, newPin) => present(codeCommand(0x24, reference, pin, newPin)),
  };
}

/** No standard command tells the PUK's attempts. */
async function openPuk(card: ApduChannel): Promise<PukSession> {
  await select(card);
  return {
    logOut: logOut(APPLICATION_PIN),
    unblock: (present, puk, newPin) => present(codeCommand(0x2c, APPLICATION_PIN, puk, newPin)),
  };
}

export function pivKey(slot: PivSlot): KeyDriver {
  return {
    readKey: (card) => readKey(card, slot),
    pin: { ...format('PIN'), open: (card) => select(card).then(() => openPin(card, slot)) },
    puk: { ...format('PUK'), blockedRemedy: "Ask the card's issuer.", open: openPuk },
  };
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
 * Signs with the key in any of a PIV card's four slots, by the rules of `Signer.sign`: the PIN is
 * sent once, the card is logged out, and the signature is verified.
 * @example const signature = await signWithPiv(card, { slot: '9D', data, pin });
 */
export async function signWithPiv(
  channel: ApduChannel,
  options: SignWithPivOptions,
): Promise<Uint8Array> {
  const slot = options?.slot;
  checkChoice('slot', slot, Object.keys(SLOTS));
  if (slot === NO_PIN) {
    const message = checkMessage(options);
    return withApplication(channel, piv, options, async (card) => {
      const { key } = await readKey(card, slot);
      return checkSignature(await authenticate(card, slot, { ...message, key }), key, message);
    });
  }
  let key: PublicKey | undefined;
  async function open(card: ApduChannel): Promise<PinSession & { key: PublicKey }> {
    await select(card);
    key ??= (await readKey(card, slot)).key;
    return { ...(await openPin(card, slot)), key };
  }
  return signWithPin(channel, { ...format('PIN'), open }, options);
}

import { concatBytes, encodeUtf8, toHex } from '@acr3901/codec';
import { type CommandApdu, type Tlv, transmit } from '@acr3901/iso7816';
import { digestInfo } from '@acr3901/pki';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { transmitOptional, transmitOrThrow } from '../../commands.js';
import { malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { unsigned } from '../../formats/x509.js';
import { requireType } from '../../recognise.js';
import { type CardKey, checkKey, noSuchKey } from '../../signing/card-key.js';
import type {
  CodeFormat,
  KeyDriver,
  KeyName,
  PinSession,
  PukSession,
} from '../../signing/key-driver.js';
import { checkCode } from '../../signing/pin-guard.js';
import { isNotFound, OK } from '../../status.js';
import { APPLICATION_DATA, applicationObjects, keyAlgorithm, openPgp, sized } from './driver.js';
import { PLAIN, readEncoders } from './kdf.js';

const KEYS = {
  authenticate: { attributes: 0xc3, template: 'A4', reference: 0x82, sign: [0x88, 0x00, 0x00] },
  sign: { attributes: 0xc1, template: 'B6', reference: 0x81, sign: [0x2a, 0x9e, 0x9a] },
};

const ALGORITHMS = [
  ...['rsa1024', 'rsa1536', 'rsa2048', 'rsa3072', 'rsa4096', 'ed25519', 'p256', 'p384', 'p521'],
  ...['brainpoolP256r1', 'brainpoolP384r1', 'brainpoolP512r1'],
];

const SHORTEST_PIN = 6;
const SHORTEST_RESET_CODE = 8;
const LONGEST_CODE = 127;
const HAS_KDF = 0x01;
/** In a code's greatest length: the card wants a PIN block, not text. */
const PIN_BLOCK = 0x80;

/** A line end or other control character has slipped in, and would spend an attempt. */
const format = (name: string, fewest: number, most = LONGEST_CODE): CodeFormat => ({
  name,
  rule: `${fewest} to ${most} bytes of text`,
  fits(code) {
    const bytes = encodeUtf8(code);
    return bytes.length >= fewest && bytes.length <= most && bytes.every((byte) => byte >= 0x20);
  },
});

const command = ([ins, p1, p2]: number[], ...parts: Uint8Array[]): CommandApdu => ({
  cla: 0,
  ins,
  p1,
  p2,
  data: concatBytes(...parts),
});

async function readKey(card: ApduChannel, name: KeyName, objects: Tlv[]): Promise<CardKey> {
  const file = `key to ${name} with`;
  // P1 81 reads the key. 80 would replace it.
  const read = `00 47 81 00 02 ${KEYS[name].template} 00 00`;
  const data = await transmitOptional(card, 'GENERATE ASYMMETRIC KEY PAIR', file, read, isNotFound);
  if (!data) throw noSuchKey(file);
  const parts = unwrap(file, data, 0x7f49);
  const part = (tag: number): Uint8Array => valueOfTag(parts, tag) ?? new Uint8Array();
  const algorithm = keyAlgorithm(sized(objects, KEYS[name].attributes, 3));
  const key = algorithm?.startsWith('rsa')
    ? { algorithm, modulus: unsigned(part(0x81)), exponent: unsigned(part(0x82)) }
    : { algorithm, point: part(0x86) };
  return { key: checkKey(file, key, ALGORITHMS) };
}

/** The card's codes as they are at present. */
interface Codes {
  /** The object C4. */
  status: Uint8Array;
  /** They go as hashes, which all have one length. */
  isDerived: boolean;
  encodePin(option: string, pin: string): Uint8Array;
  encodeResetCode(code: string): Uint8Array;
  logOut(reference: number): string[];
}

async function readCodes(card: ApduChannel): Promise<Codes> {
  const objects = applicationObjects(await requireType(card, openPgp));
  const [aid, capabilities, status] = [
    sized(objects, 0x4f, 16),
    sized(objects, 0xc0, 1),
    sized(objects, 0xc4, 7),
  ];
  if (!aid.length || !capabilities.length || !status.length)
    throw malformed(APPLICATION_DATA, 'it lacks the version, the capabilities or the PIN status');
  if (aid[6] < 2 || status[1] & PIN_BLOCK) {
    const message = 'This OpenPGP card is of version 1, or does not take its PIN as text.';
    throw new Acr3901Error('UNSUPPORTED', message);
  }
  const encoders = capabilities[0] & HAS_KDF ? await readEncoders(card) : PLAIN;
  return {
    status,
    isDerived: encoders !== PLAIN,
    encodePin: (option, pin) =>
      encoders.pin(checkCode(option, pin, format('PIN', SHORTEST_PIN, status[1]))),
    encodeResetCode: (code) =>
      encoders.resetCode(
        checkCode('puk', code, format('reset code', SHORTEST_RESET_CODE, status[2])),
      ),
    // Version 2 cannot log out.
    logOut: (reference) => (aid[6] < 3 ? [] : [`00 20 FF ${toHex([reference])}`]),
  };
}

/**
 * A code and the new PIN go joined, and the card cuts them at the length of the code that it holds.
 * A character too many or too few in the code then moves the cut, unless both are as short as can be.
 */
const isAmbiguous = (code: Uint8Array, shortest: number, newPin: Uint8Array): boolean =>
  code.length > shortest || newPin.length > SHORTEST_PIN;

async function openPin(card: ApduChannel, name: KeyName): Promise<PinSession> {
  const { status, isDerived, encodePin, logOut } = await readCodes(card);
  const { reference, sign } = KEYS[name];
  return {
    attemptsLeft: status[4],
    logOut: logOut(reference),
    async sign(present, pin, { digest, hash, key }) {
      await present(command([0x20, 0x00, reference], encodePin('pin', pin)));
      const input = key.kind === 'rsa' ? digestInfo({ digest, hash }) : digest;
      const signing = { ...command(sign, input), le: 256 };
      const signature = await transmitOrThrow(card, 'COMPUTE DIGITAL SIGNATURE', 'key', signing);
      return { signature, format: 'raw' };
    },
    async change(present, pin, newPin) {
      const [old, next] = [encodePin('pin', pin), encodePin('newPin', newPin)];
      if (!isDerived && isAmbiguous(old, SHORTEST_PIN, next))
        await present(command([0x20, 0x00, reference], old));
      await present(command([0x24, 0x00, 0x81], old, next));
    },
  };
}

/** No command checks a reset code alone, so what it has set is checked afterwards. */
async function checkNewPin(card: ApduChannel, pin: Uint8Array): Promise<void> {
  const { sw } = await transmit(card, command([0x20, 0x00, 0x81], pin));
  if (sw === OK) return;
  throw new Acr3901Error('VERIFY_FAILED', 'The card has set a PIN, but refuses the new one.', {
    sw,
    remedy: 'Check the reset code for a character too many or too few, and unblock the PIN again.',
  });
}

async function openResetCode(card: ApduChannel): Promise<PukSession> {
  const { status, isDerived, encodePin, encodeResetCode, logOut } = await readCodes(card);
  return {
    attemptsLeft: status[5],
    logOut: logOut(0x81),
    async unblock(present, resetCode, newPin) {
      const [code, next] = [encodeResetCode(resetCode), encodePin('newPin', newPin)];
      await present(command([0x2c, 0x00, 0x81], code, next));
      if (!isDerived && isAmbiguous(code, SHORTEST_RESET_CODE, next)) await checkNewPin(card, next);
    },
  };
}

/** `found` is what the probe gave. */
export function openPgpKey(name: KeyName, found: Tlv[] | 'terminated'): KeyDriver {
  return {
    readKey: (card) => readKey(card, name, applicationObjects(found)),
    pin: {
      ...format('PIN', SHORTEST_PIN),
      blockedRemedy: 'Unblock it with the reset code, or with the admin PIN in GnuPG.',
      open: (card) => openPin(card, name),
    },
    puk: {
      ...format('reset code', SHORTEST_RESET_CODE),
      blockedRemedy: 'Perhaps none is set. GnuPG can unblock the PIN with the admin PIN.',
      open: openResetCode,
    },
  };
}

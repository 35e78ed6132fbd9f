import { concatBytes, encodeUtf8, toHex } from '@acr3901/codec';
import type { CommandApdu } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import {
  fileStatusError,
  isAccepted,
  selectFile,
  transmitOrThrow,
  transmitRawWithLe,
  trySelect,
} from '../../commands.js';
import { malformed } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { certifiedKey, fitDigest, readCertificateFile } from '../../signing/card-key.js';
import {
  digits,
  type KeyDriver,
  type KeyName,
  type PinSession,
  type PukSession,
} from '../../signing/key-driver.js';
import { NOT_FOUND } from '../../status.js';
import { type Chip, chipOf, IDEMIA, THALES } from './driver.js';

/** What the two makers' chips do differently. */
interface ChipCommands {
  /** Selects each key's certificate, from the main application. */
  certificates: Record<KeyName, string>;
  openPin(card: ApduChannel, key: KeyName): Promise<PinSession>;
  openPuk(card: ApduChannel, key: KeyName): Promise<PukSession>;
}

const PIN_STATE = 'PIN status';
const CHOOSE = 'MANAGE SECURITY ENVIRONMENT';
const SIGN = 'COMPUTE DIGITAL SIGNATURE';
/** IDEMIA's second chip fails on longer reads with some readers. */
const BLOCK = 0xc0;
const P384_BYTES = 48;

const selectApplication = (card: ApduChannel, command: string): Promise<void> =>
  selectFile(card, 'application', command);

/** A command whose data is `codes`, each filled up to 12 bytes. */
function codeCommand(padding: number, [ins, p1, p2]: number[], ...codes: string[]): CommandApdu {
  const blocks = codes.map((code) =>
    concatBytes(encodeUtf8(code), new Uint8Array(12 - code.length).fill(padding)),
  );
  return { cla: 0, ins, p1, p2, data: concatBytes(...blocks) };
}

function firstByte(value: Uint8Array | undefined): number {
  if (value?.length) return value[0];
  throw malformed(PIN_STATE, 'it has no count of attempts');
}

const AWP = '00 A4 04 0C 0D E8 28 BD 08 0F F2 50 4F 54 20 41 57 50';
/** "QSCD Application". */
const QSCD = '00 A4 04 0C 10 51 53 43 44 20 41 70 70 6C 69 63 61 74 69 6F 6E';
const IDEMIA_PUK = 0x02;
const IDEMIA_KEYS = {
  authenticate: {
    reference: 0x01,
    choose: '00 22 41 A4 06 80 01 04 84 01 81',
    sign: '00 88 00 00',
  },
  sign: { reference: 0x85, choose: '00 22 41 B6 06 80 01 54 84 01 9F', sign: '00 2A 9E 9A' },
};

/** PIN1 and the PUK are in the main application, and PIN2 is in QSCD. */
async function idemiaAttempts(card: ApduChannel, reference: number): Promise<number> {
  await selectApplication(card, reference & 0x80 ? QSCD : IDEMIA.application);
  const number = reference & 0x0f;
  const query = `00 CB 3F FF 0A 4D 08 70 06 BF 81 ${toHex([number])} 02 A0 80 00`;
  const answer = await transmitOrThrow(card, 'GET DATA', PIN_STATE, query);
  return firstByte(valueOfTag(unwrap(PIN_STATE, answer, 0x70, 0xbf8100 + number, 0xa0), 0x9b));
}

const idemia: ChipCommands = {
  certificates: { authenticate: '00 A4 09 04 04 ADF1 3401', sign: '00 A4 09 04 04 ADF2 341F' },

  async openPin(card, key) {
    const { reference, choose, sign } = IDEMIA_KEYS[key];
    return {
      attemptsLeft: await idemiaAttempts(card, reference),
      logOut: [IDEMIA.application],
      async sign(present, pin, { digest }) {
        if (key === 'authenticate') await selectApplication(card, AWP);
        await transmitOrThrow(card, CHOOSE, 'key', choose);
        await present(codeCommand(0xff, [0x20, 0x00, reference], pin));
        const command = `${sign} 30 ${toHex(fitDigest(digest, P384_BYTES))} 00`;
        return { signature: await transmitOrThrow(card, SIGN, 'key', command), format: 'raw' };
      },
      change: (present, pin, newPin) =>
        present(codeCommand(0xff, [0x24, 0x00, reference], pin, newPin)),
    };
  },

  openPuk: async (card, key) => ({
    attemptsLeft: await idemiaAttempts(card, IDEMIA_PUK),
    logOut: [IDEMIA.application],
    async unblock(present, puk, newPin) {
      await present(codeCommand(0xff, [0x20, 0x00, IDEMIA_PUK], puk));
      if (key === 'sign') await selectApplication(card, QSCD);
      const reset = codeCommand(0xff, [0x2c, 0x02, IDEMIA_KEYS[key].reference], newPin);
      await transmitOrThrow(card, 'RESET RETRY COUNTER', 'PIN', reset);
    },
  }),
};

const THALES_PUK = 0x83;
const THALES_KEYS = {
  authenticate: { reference: 0x81, id: '01' },
  sign: { reference: 0x82, id: '05' },
};
const THALES_ALGORITHMS = { 'SHA-256': '44', 'SHA-384': '54', 'SHA-512': '64' };

async function thalesState(
  card: ApduChannel,
  reference: number,
): Promise<Pick<PinSession, 'attemptsLeft' | 'mustChange' | 'logOut'>> {
  await selectApplication(card, THALES.application);
  const query = `00 CB 00 FF 05 A0 03 83 01 ${toHex([reference])} 00`;
  const objects = unwrap(
    PIN_STATE,
    await transmitOrThrow(card, 'GET DATA', PIN_STATE, query),
    0xa0,
  );
  return {
    attemptsLeft: firstByte(valueOfTag(objects, 0xdf21)),
    mustChange: valueOfTag(objects, 0xdf2f)?.[0] === 0,
    logOut: [THALES.application],
  };
}

const thales: ChipCommands = {
  certificates: { authenticate: '00 A4 08 04 04 ADF1 3411', sign: '00 A4 08 04 04 ADF2 3421' },

  async openPin(card, key) {
    const { reference, id } = THALES_KEYS[key];
    return {
      ...(await thalesState(card, reference)),
      async sign(present, pin, { digest, hash }) {
        await present(codeCommand(0x00, [0x20, 0x00, reference], pin));
        const choose = `00 22 41 B6 06 80 01 ${THALES_ALGORITHMS[hash]} 84 01 ${id}`;
        await transmitOrThrow(card, CHOOSE, 'key', choose);
        const data = concatBytes([0x90, digest.length], digest);
        await transmitOrThrow(card, 'HASH', 'key', { cla: 0, ins: 0x2a, p1: 0x90, p2: 0xa0, data });
        // T=0 would answer any other length with 6Cxx.
        const le = card.protocol === 0 ? 2 * P384_BYTES : 256;
        const signing = { cla: 0, ins: 0x2a, p1: 0x9e, p2: 0x9a, le };
        const signature = await transmitOrThrow(card, SIGN, 'key', signing);
        return { signature, format: 'raw' };
      },
      change: (present, pin, newPin) =>
        present(codeCommand(0x00, [0x24, 0x00, reference], pin, newPin)),
    };
  },

  openPuk: async (card, key) => ({
    ...(await thalesState(card, THALES_PUK)),
    unblock: (present, puk, newPin) =>
      present(codeCommand(0x00, [0x2c, 0x00, THALES_KEYS[key].reference], puk, newPin)),
  }),
};

/** For a card that is known to be Estonian. */
export async function findChip(card: ApduChannel): Promise<Chip> {
  const known = chipOf(card.atr && toHex(card.atr));
  return known ?? ((await trySelect(card, IDEMIA.application)) ? IDEMIA : THALES);
}

const commandsOf = (chip: Chip): ChipCommands => (chip === IDEMIA ? idemia : thales);

const certificateName = (key: KeyName): string =>
  key === 'sign' ? 'signature certificate' : 'authentication certificate';

/** A key's certificate, unless its file is missing or blank. */
export async function readCertificate(
  card: ApduChannel,
  chip: Chip,
  key: KeyName,
): Promise<Uint8Array | undefined> {
  await selectApplication(card, chip.application);
  const { sw } = await transmitRawWithLe(card, commandsOf(chip).certificates[key]);
  if (sw === NOT_FOUND) return undefined;
  if (!isAccepted(sw)) throw fileStatusError('SELECT', certificateName(key), sw);
  return readCertificateFile(card, certificateName(key), BLOCK);
}

/** Each key has a PIN of its own. */
export async function estonianKey(card: ApduChannel, key: KeyName): Promise<KeyDriver> {
  const chip = await findChip(card);
  const { openPin, openPuk } = commandsOf(chip);
  const format = key === 'sign' ? digits('PIN2', 5) : digits('PIN1', 4);
  return {
    readKey: async (held) =>
      certifiedKey(certificateName(key), await readCertificate(held, chip, key), ['p384']),
    pin: { ...format, open: (held) => openPin(held, key) },
    puk: {
      ...digits('PUK', 8),
      blockedRemedy: 'Ask the issuer for new codes.',
      open: (held) => openPuk(held, key),
    },
  };
}

import { concatBytes, fromHex } from '@acr3901/codec';
import { pinState, transmit } from '@acr3901/iso7816';
import { digestInfo } from '@acr3901/pki';
import type { ApduChannel } from '@acr3901/types';
import { selectFile, selectIfPresent, transmitOrThrow, trySelect } from '../../commands.js';
import { malformed } from '../../fields.js';
import { certifiedKey, readCertificateFile } from '../../signing/card-key.js';
import { digits, type KeyDriver, type KeyName, type PinSession } from '../../signing/key-driver.js';
import { OK } from '../../status.js';
import { type BelgianFile, SELECT_APPLET, selectCommand } from './driver.js';

const KEYS = {
  authenticate: { reference: '82', name: 'authentication certificate (5038)', path: 'DF00 5038' },
  sign: { reference: '83', name: 'signature certificate (5039)', path: 'DF00 5039' },
};
const ISSUER: BelgianFile = { name: "issuer's certificate (503A)", path: 'DF00 503A' };

const GET_CARD_DATA = '80 E4 00 00 1C';
const PKCS1 = '01';
const ECDSA = { 'SHA-256': '01', 'SHA-384': '02', 'SHA-512': '04' };
const PIN = 0x01;
const FULL_COUNTER = 3;

/** ISO 9564's format 2. */
const pinBlock = (pin: string): Uint8Array =>
  fromHex(`2${pin.length.toString(16)}${pin}`.padEnd(16, 'F'));

/** A certificate, unless its file is missing or blank. */
export async function readCertificate(
  card: ApduChannel,
  file: BelgianFile,
): Promise<Uint8Array | undefined> {
  // The applet is selected after a reset, so it is asked for only if the file is out of reach.
  if (!(await trySelect(card, selectCommand(file)))) {
    await trySelect(card, SELECT_APPLET);
    if (!(await selectIfPresent(card, file.name, selectCommand(file)))) return undefined;
  }
  return readCertificateFile(card, file.name);
}

async function readAppletVersion(card: ApduChannel): Promise<number> {
  const file = 'card data';
  let { data, sw } = await transmit(card, GET_CARD_DATA);
  if (sw !== OK) {
    await selectFile(card, 'applet', SELECT_APPLET);
    data = await transmitOrThrow(card, 'GET CARD DATA', file, GET_CARD_DATA);
  }
  if (data.length !== 28) throw malformed(file, `it has ${data.length} bytes instead of 28`);
  return data[21];
}

async function openPin(card: ApduChannel, name: KeyName): Promise<PinSession> {
  // Before applet 1.7, asking for the attempts spends one.
  const mayAsk = (await readAppletVersion(card)) >= 0x17;
  const state = mayAsk ? await pinState(card, { reference: PIN }) : undefined;
  const command = { cla: 0, p1: 0, p2: PIN };
  return {
    attemptsLeft: state?.verified ? FULL_COUNTER : state?.attemptsLeft,
    logOut: ['80 E6 00 00'],

    async sign(present, pin, { digest, hash, key }) {
      const isRsa = key.kind === 'rsa';
      const choice = `00 22 41 B6 05 04 80 ${isRsa ? PKCS1 : ECDSA[hash]} 84 ${KEYS[name].reference}`;
      await transmitOrThrow(card, 'MANAGE SECURITY ENVIRONMENT', 'key', choice);
      // The signature key works only directly after the PIN.
      await present({ ...command, ins: 0x20, data: pinBlock(pin) });
      const data = isRsa ? digestInfo({ digest, hash }) : digest;
      const signing = { cla: 0, ins: 0x2a, p1: 0x9e, p2: 0x9a, data };
      const signature = await transmitOrThrow(card, 'COMPUTE DIGITAL SIGNATURE', 'key', signing);
      return { signature, format: 'raw' };
    },

    change: (present, pin, newPin) =>
      present({ ...command, ins: 0x24, data: concatBytes(pinBlock(pin), pinBlock(newPin)) }),
  };
}

/** One PIN opens both keys, and only the state can unblock it. */
export function belgianKey(name: KeyName): KeyDriver {
  const file = KEYS[name];
  return {
    readKey: async (card) =>
      certifiedKey(file.name, await readCertificate(card, file), ['rsa1024', 'rsa2048', 'p384']),
    readIssuer: (card) => readCertificate(card, ISSUER),
    pin: {
      ...digits('PIN', 4),
      blockedRemedy: 'The town hall can unblock it.',
      open: (card) => openPin(card, name),
    },
  };
}

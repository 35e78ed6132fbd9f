import { pinState, transmit } from '@acr3901/iso7816';
import { type ApduChannel, hasCode } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import { transmitOptional } from '../../commands.js';
import { malformed, omitEmpty } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { inflate } from '../../formats/inflate.js';
import { parseCertificate } from '../../formats/x509.js';
import { isNotOffered, OK } from '../../status.js';
import { readChuid } from './chuid.js';
import { display, type Piv, type PivCertificate, type PivSlot } from './data.js';

/** Each slot with the object that holds its certificate. */
export const SLOTS: Record<PivSlot, string> = {
  '9A': '5FC105',
  '9C': '5FC10A',
  '9D': '5FC10B',
  '9E': '5FC101',
};

export const APPLICATION_PIN = 0x80;
const GLOBAL_PIN = 0x00;

/** Issuers disagree on the flag for compression, so the first bytes decide. */
function unpack(file: string, stored: Uint8Array): Uint8Array {
  if (stored[0] === 0x30) return stored;
  // Net iD puts 01 00 and the certificate's length before the zlib data.
  const isNetId = stored[0] === 0x01 && stored[1] === 0x00;
  return inflate(file, stored.subarray(isNetId ? 4 : 0));
}

export async function readCertificate(
  card: ApduChannel,
  slot: PivSlot,
): Promise<PivCertificate | undefined> {
  const file = `certificate ${slot} (${SLOTS[slot]})`;
  const data = await transmitOptional(
    card,
    'GET DATA',
    file,
    `00 CB 3F FF 05 5C 03 ${SLOTS[slot]} 00`,
  );
  if (!data) return undefined;
  if (data[0] !== 0x53) throw malformed(file, 'it does not start with tag 53');
  const stored = valueOfTag(unwrap(file, data, 0x53), 0x70);
  if (!stored?.length) return undefined;
  const { der, key, commonName, expiryDate } = parseCertificate(file, unpack(file, stored));
  return omitEmpty({ slot, commonName, keyAlgorithm: key.algorithm, expiryDate, der });
}

/** Which PIN the card prefers, by its discovery object. */
export async function readPinReference(card: ApduChannel): Promise<number> {
  const file = 'discovery object (7E)';
  const data = await transmitOptional(
    card,
    'GET DATA',
    file,
    '00 CB 3F FF 03 5C 01 7E 00',
    isNotOffered,
  );
  const objects = data ? unwrap(file, data, 0x53, 0x7e) : [];
  const [offered = 0, preferred] = valueOfTag(objects, 0x5f2f) ?? [];
  return offered & 0x20 && preferred === 0x20 ? GLOBAL_PIN : APPLICATION_PIN;
}

async function attemptsLeft(card: ApduChannel, reference: number): Promise<number | undefined> {
  try {
    return (await pinState(card, { reference })).attemptsLeft;
  } catch (error) {
    if (hasCode(error, 'CARD_STATUS') && isNotOffered(error.sw ?? 0)) return undefined;
    throw error;
  }
}

export const piv: CardDriver<Piv> = {
  type: 'piv',
  display,

  async probe(card) {
    const { data, sw } = await transmit(card, '00 A4 04 00 09 A0 00 00 03 08 00 00 10 00 00');
    return sw === OK && data[0] === 0x61;
  },

  async read(card) {
    const chuid = await readChuid(card);
    const pinReference = await readPinReference(card);
    const certificates: PivCertificate[] = [];
    for (const slot of Object.keys(SLOTS) as PivSlot[]) {
      const certificate = await readCertificate(card, slot);
      if (certificate) certificates.push(certificate);
    }
    const pinAttemptsLeft = await attemptsLeft(card, pinReference);
    return omitEmpty({ type: 'piv', ...chuid, pinReference, pinAttemptsLeft, certificates });
  },
};

import { toHex } from '@acr3901/codec';
import type { Tlv } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import {
  isAccepted,
  transmitOptional,
  transmitOrThrow,
  transmitRawWithLe,
} from '../../commands.js';
import { bigEndian, latin1, malformed, omitEmpty, parseTimestamp, trim } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { curveName } from '../../formats/curves.js';
import { display, type OpenPgp, type OpenPgpKey } from './data.js';

export const APPLICATION_DATA = 'application data (6E)';
const TERMINATED = 0x6285;
const USAGES = ['sign', 'decrypt', 'authenticate'] as const;
const RSA = 0x01;

/** An answer may or may not be wrapped in its own tag, even on one card. */
async function readOptional(card: ApduChannel, file: string, tag: number): Promise<Tlv[]> {
  const command = { cla: 0, ins: 0xca, p1: 0, p2: tag, le: 256 };
  const data = await transmitOptional(card, 'GET DATA', file, command);
  return data ? unwrap(file, data, tag) : [];
}

/** The value of a tag, which is empty or has at least `length` bytes. */
export function sized(objects: Tlv[], tag: number, length: number): Uint8Array {
  const value = valueOfTag(objects, tag) ?? new Uint8Array();
  if (value.length === 0 || value.length >= length) return value;
  throw malformed(
    APPLICATION_DATA,
    `object ${toHex([tag])} has ${value.length} bytes of ${length}`,
  );
}

export function keyAlgorithm(attributes: Uint8Array): string | undefined {
  if (attributes[0] === RSA) return `rsa${bigEndian(attributes.subarray(1, 3))}`;
  // One more byte may follow the curve, to say how keys are imported.
  return curveName(attributes.subarray(1)) ?? curveName(attributes.subarray(1, -1));
}

function parseKeys(objects: Tlv[]): OpenPgpKey[] {
  return USAGES.flatMap((usage, i) => {
    const fingerprint = sized(objects, 0xc5, 60).subarray(20 * i, 20 * i + 20);
    if (!fingerprint.some(Boolean)) return [];
    return omitEmpty({
      usage,
      keyAlgorithm: keyAlgorithm(sized(objects, 0xc1 + i, 3)),
      fingerprint: toHex(fingerprint),
      creationDate: parseTimestamp(sized(objects, 0xcd, 12).subarray(4 * i, 4 * i + 4)),
    });
  });
}

function parseName(name: Uint8Array = new Uint8Array()): Pick<OpenPgp, 'givenNames' | 'surname'> {
  const [surname, ...given] = latin1(name).split('<<');
  const spaced = (part: string): string => trim(part.replace(/</g, ' '));
  return { givenNames: spaced(given.join('<')), surname: spaced(surname) };
}

/** What the probe found, unless the card is terminated. */
export function applicationObjects(found: Tlv[] | 'terminated'): Tlv[] {
  if (found !== 'terminated') return found;
  throw new Acr3901Error('CARD_STATUS', 'This OpenPGP card is terminated and shows nothing.', {
    sw: TERMINATED,
    reason: 'terminated',
    remedy: "GnuPG's factory-reset makes it usable again, without its keys.",
  });
}

export const openPgp: CardDriver<OpenPgp, Tlv[] | 'terminated'> = {
  type: 'openpgp',
  display,

  async probe(card) {
    const selected = await transmitRawWithLe(card, '00 A4 04 00 06 D2 76 00 01 24 01');
    if (selected.sw === TERMINATED) return 'terminated';
    if (!isAccepted(selected.sw)) return false;
    const data = await transmitOrThrow(card, 'GET DATA', APPLICATION_DATA, '00 CA 00 6E 00');
    const objects = unwrap(APPLICATION_DATA, data, 0x6e, 0x73);
    if (sized(objects, 0x4f, 16).length > 0) return objects;
    throw malformed(APPLICATION_DATA, 'it has no application identifier');
  },

  async read(card, found) {
    const objects = applicationObjects(found);
    const aid = sized(objects, 0x4f, 16);
    const attempts = sized(objects, 0xc4, 7);
    const holder = await readOptional(card, 'holder data (65)', 0x65);
    const count = valueOfTag(await readOptional(card, 'signature counter (7A)', 0x7a), 0x93);
    return omitEmpty({
      type: 'openpgp',
      ...parseName(valueOfTag(holder, 0x5b)),
      documentNumber: toHex(aid.subarray(10, 14)),
      manufacturerId: toHex(aid.subarray(8, 10)),
      version: `${aid[6].toString(16)}.${aid[7].toString(16)}`,
      pinAttemptsLeft: attempts[4],
      resetCodeAttemptsLeft: attempts[5],
      adminPinAttemptsLeft: attempts[6],
      signatureCount: count?.length === 3 ? bigEndian(count) : undefined,
      keys: parseKeys(objects),
    });
  },
};

import { toHex } from '@acr3901/codec';
import { transmit } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import {
  fileStatusError,
  isAccepted,
  transmitOptional,
  transmitOrThrow,
  transmitRaw,
} from '../../commands.js';
import { malformed, omitEmpty, trim } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { isNotFound, isNotOffered, isUnavailable, isUnselectable } from '../../status.js';
import { display, type Sim } from './data.js';
import { simText } from './text.js';

/** The class that the card took. It may refuse the other one until it is reset. */
type Class = '00' | 'A0';

interface Found {
  cla: Class;
  iccid: Uint8Array;
}

const USIM = 'A0000000871002';
const DIRECTORY = 'list of applications (2F00)';
const MOST_APPLICATIONS = 32;
const WRONG_CLASS = [0x6e00, 0x6d00];
const NEEDS_PIN = [0x6982, 0x6983, 0x9804, 0x9840];
const ICCID = 'ICCID (2FE2)';
/** The application that manages an eSIM's profiles (ISD-R). */
const PROFILE_MANAGER = 'A0000005591010FFFFFFFF8900000100';

/** A GSM card says 9Fxx for success, offering a description that is not needed. */
async function selectId(card: ApduChannel, cla: Class, id: string): Promise<number> {
  const { sw } = await transmitRaw(card, `${cla} A4 00 ${cla === '00' ? '0C' : '00'} 02 ${id}`);
  return sw >> 8 === 0x9f ? 0x9000 : sw;
}

const selectName = async (card: ApduChannel, aid: string): Promise<number> =>
  (await transmitRaw(card, `00 A4 04 0C ${toHex([aid.length / 2])} ${aid}`)).sw;

/** Whether the SELECT of something optional found it. Cards refuse a name in many ways. */
function isSelected(file: string, sw: number, isAbsent = isNotOffered): boolean {
  if (isAccepted(sw)) return true;
  if (isAbsent(sw)) return false;
  throw fileStatusError('SELECT', file, sw);
}

async function readIccid(card: ApduChannel, cla: Class): Promise<Found> {
  const iccid = await transmitOrThrow(card, 'READ BINARY', ICCID, `${cla} B0 00 00 0A`);
  if (iccid.length === 10) return { cla, iccid };
  throw malformed(ICCID, `it has ${iccid.length} bytes of 10`);
}

/** A card that accepts every name would accept the USIM's too. */
const isEmptyEsim = async (card: ApduChannel): Promise<boolean> =>
  isAccepted(await selectName(card, PROFILE_MANAGER)) && isNotFound(await selectName(card, USIM));

async function probeGsm(card: ApduChannel): Promise<Found | false> {
  for (const id of ['3F00', '2FE2']) if (!isAccepted(await selectId(card, 'A0', id))) return false;
  return readIccid(card, 'A0');
}

/** For a card that takes only the whole name of an application. */
async function selectListedUsim(card: ApduChannel): Promise<boolean> {
  const { sw } = await transmitRaw(card, '00 A4 08 0C 02 2F 00');
  if (!isSelected(DIRECTORY, sw)) return false;
  for (let p1 = 1, le = 256; p1 <= MOST_APPLICATIONS; p1++) {
    const data = await transmitOptional(card, 'READ RECORD', DIRECTORY, {
      cla: 0,
      ins: 0xb2,
      p1,
      p2: 4,
      le,
    });
    if (!data?.length) break;
    const aid = toHex(valueOfTag(unwrap(DIRECTORY, data, 0x61), 0x4f) ?? []);
    if (aid.length <= 32 && aid.startsWith(USIM))
      return isSelected('USIM', await selectName(card, aid), isUnselectable);
    // All records have one size, which spares the next a 6Cxx.
    le = Math.min(data.length, 256);
  }
  return false;
}

async function selectApplication(card: ApduChannel, cla: Class): Promise<Sim['application']> {
  const isUsim =
    cla === '00' &&
    (isSelected('USIM', await selectName(card, USIM)) || (await selectListedUsim(card)));
  if (isUsim) return 'usim';
  return isSelected('GSM directory (7F20)', await selectId(card, cla, '7F20')) ? 'gsm' : undefined;
}

async function readOptional(
  card: ApduChannel,
  cla: Class,
  { name, id, length }: { name: string; id: string; length: number },
): Promise<{ data?: Uint8Array; guarded?: boolean }> {
  const file = `${name} (${id})`;
  const selected = await selectId(card, cla, id);
  if (isUnavailable(selected)) return {};
  if (!isAccepted(selected)) throw fileStatusError('SELECT', file, selected);
  const { data, sw } = await transmit(card, `${cla} B0 00 00 ${toHex([length])}`);
  if (NEEDS_PIN.includes(sw)) return { guarded: true };
  if (isUnavailable(sw)) return {};
  if (!isAccepted(sw)) throw fileStatusError('READ BINARY', file, sw);
  if (data.length < length) throw malformed(file, `it has ${data.length} bytes of ${length}`);
  return { data, guarded: false };
}

/** Digits stand in swapped pairs, with F for filler at the end. */
const digits = (bytes: Uint8Array): string =>
  toHex(bytes)
    .replace(/(.)(.)/g, '$2$1')
    .replace(/F+$/, '');

/** The first digit gives the parity, and is no part of the number. */
const parseImsi = (file: Uint8Array): string | undefined =>
  file[0] <= 8 ? digits(file.subarray(1, 1 + file[0])).slice(1) : undefined;

export const sim: CardDriver<Sim, Found | 'no-profile'> = {
  type: 'sim',
  display,

  guess: ({ sw }) => (sw === WRONG_CLASS[0] ? 'likely' : undefined),

  async probe(card, hints) {
    const triedGsm = hints.sw === WRONG_CLASS[0];
    const gsm = triedGsm && (await probeGsm(card));
    if (gsm) return gsm;
    const { sw } = await transmitRaw(card, '00 A4 08 0C 02 2F E2');
    if (isAccepted(sw)) return readIccid(card, '00');
    if (isNotFound(sw)) return (await isEmptyEsim(card)) && 'no-profile';
    return !triedGsm && WRONG_CLASS.includes(sw) && probeGsm(card);
  },

  async read(card, found) {
    if (found === 'no-profile') {
      throw new Acr3901Error('NOT_FOUND', 'This eSIM has no active profile, and so no ICCID.', {
        reason: 'no-profile',
        remedy: 'Enable a profile, and read it again.',
      });
    }
    const { cla, iccid } = found;
    const application = await selectApplication(card, cla);
    if (!application) return omitEmpty({ type: 'sim', iccid: digits(iccid) });
    const name = await readOptional(card, cla, { name: 'provider name', id: '6F46', length: 17 });
    const imsi = await readOptional(card, cla, { name: 'IMSI', id: '6F07', length: 9 });
    return omitEmpty({
      type: 'sim',
      application,
      iccid: digits(iccid),
      providerName: name.data && trim(simText(name.data.subarray(1))),
      imsi: imsi.data && parseImsi(imsi.data),
      pinRequired: imsi.guarded,
    });
  },
};

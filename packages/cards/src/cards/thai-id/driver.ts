import { concatBytes, toHex } from '@acr3901/codec';
import { transmit } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import { fileStatusError, hasMore, transmitRaw, trySelect } from '../../commands.js';
import {
  isPadding,
  joinWords,
  latin1,
  lookUp,
  malformed,
  omitEmpty,
  parseYearFirst,
  type Sex,
  trim,
} from '../../fields.js';
import { jpegLength, startsJpeg } from '../../formats/jpeg.js';
import { OK } from '../../status.js';
import { display, type ThaiAddress, type ThaiId, type ThaiName } from './data.js';

const BUDDHIST_ERA = -543;
const LONGEST_READ = 255;
/** Two reads of this size pass the holder's data and the photo's first bytes. */
const SHORTEST_READ = 200;
const OLD_CHIP = '3B67';

// The card's data is one flat area: the holder, the photo, then the address.
const HOLDER = 0x0004;
const HOLDER_END = 0x0177;
const PHOTO = 0x017b;
const ADDRESS = 0x1579;
const ADDRESS_END = 0x1627;

/** Reads pieces of the card's data area. */
class AreaReader {
  /** An old chip wants P2 01 in GET RESPONSE. Without an ATR, only its refusal of 00 shows that. */
  constructor(
    private readonly card: ApduChannel,
    public isOld = toHex(card.atr ?? []).startsWith(OLD_CHIP),
  ) {}

  async read(file: string, offset: number, end: number): Promise<Uint8Array> {
    const { card, isOld } = this;
    const length = Math.min(end - offset, LONGEST_READ);
    let reply = await transmitRaw(
      card,
      Uint8Array.of(0x80, 0xb0, offset >> 8, offset, 2, 0, length),
    );
    if (hasMore(reply.sw)) {
      reply = await transmit(card, Uint8Array.of(0, 0xc0, 0, isOld ? 1 : 0, length));
      if (reply.sw !== OK && !card.atr && !isOld) {
        this.isOld = true;
        return this.read(file, offset, end);
      }
      if (reply.sw !== OK) throw fileStatusError('GET RESPONSE', file, reply.sw);
    }
    const { data, sw } = reply;
    if (sw !== OK) throw fileStatusError('READ BINARY', file, sw);
    if (data.length !== length)
      throw malformed(file, `${data.length} bytes came instead of ${length}`);
    return data;
  }
}

/**
 * The text takes three reads either way, so the link chooses their size. The photo goes in the
 * longest pieces, since each further read is two more APDUs.
 */
const textReadSize = (card: ApduChannel): number =>
  Math.max(card.readSize ?? LONGEST_READ, SHORTEST_READ);

/** Reads on from the part of the photo in `start`, and no further than its end marker. */
async function readPhoto(reader: AreaReader, start: Uint8Array): Promise<Uint8Array | undefined> {
  if (start.every((byte) => isPadding(byte) || byte === 0xff)) return undefined;
  if (!startsJpeg(start)) throw malformed('photo', 'it is no JPEG');
  let photo = start;
  while (!jpegLength(photo) && PHOTO + photo.length < ADDRESS) {
    photo = concatBytes(photo, await reader.read('photo', PHOTO + photo.length, ADDRESS));
  }
  return photo.slice(0, jpegLength(photo));
}

/** TIS-620 is ASCII, and Unicode's Thai block in the same order, so it needs no table. */
function tis620(byte: number): string {
  const isThai = (byte > 0xa0 && byte <= 0xda) || (byte >= 0xdf && byte <= 0xfb);
  if (isThai) return String.fromCharCode(0x0e00 + byte - 0xa0);
  return byte < 0x80 || byte === 0xa0 ? String.fromCharCode(byte) : '\uFFFD';
}

const partsOf = (text: string): string[] => text.split('#').map((part) => trim(part));

function parseName(text: string): ThaiName {
  const [title, givenNames, middleName, ...rest] = partsOf(text);
  return omitEmpty({ title, givenNames, middleName, surname: joinWords(...rest) });
}

function parseAddress(text: string): ThaiAddress {
  const [houseNumber, ...middle] = partsOf(text);
  const [province, district, subdistrict] = [middle.pop(), middle.pop(), middle.pop()];
  const [village, alley, lane, street] =
    middle.length === 4 ? middle : ['', '', '', joinWords(...middle)];
  return omitEmpty({ houseNumber, village, alley, lane, street, subdistrict, district, province });
}

export const thaiId: CardDriver<ThaiId, { start: Uint8Array; isOld: boolean }> = {
  type: 'thai-id',
  display,

  guess({ atr = '' }) {
    // "TH NID " opens the historical bytes. Many bank cards start as the old chips do.
    if (/^(..)+5448204E494420/.test(atr)) return 'yes';
    return atr.startsWith(OLD_CHIP) ? 'likely' : undefined;
  },

  async probe(card) {
    if (!(await trySelect(card, '00 A4 04 00 08 A0 00 00 00 54 48 00 01'))) return false;
    const reader = new AreaReader(card);
    const start = await reader.read('identity', HOLDER, HOLDER + textReadSize(card));
    if (/^\d*$/.test(trim(latin1(start.subarray(0, 13))))) return { start, isOld: reader.isOld };
    throw malformed('identity', 'it does not start with a number');
  },

  async read(card, { start, isOld }, options) {
    const reader = new AreaReader(card, isOld);
    const area = new Uint8Array(ADDRESS_END);
    area.set(start, HOLDER);
    const fill = async (file: string, offset: number, end: number): Promise<number> => {
      const piece = await reader.read(file, offset, Math.min(end, offset + textReadSize(card)));
      area.set(piece, offset);
      return offset + piece.length;
    };
    const text = (offset: number, length: number): string =>
      trim(Array.from(area.subarray(offset, offset + length), tis620).join(''));
    const date = (offset: number): string | undefined =>
      parseYearFirst(text(offset, 8), BUDDHIST_ERA);

    const middle = HOLDER + start.length;
    const end = await fill('identity', middle, options.photo ? ADDRESS : HOLDER_END);
    const photo = options.photo ? await readPhoto(reader, area.subarray(PHOTO, end)) : undefined;
    await fill('address', ADDRESS, ADDRESS_END);

    return omitEmpty({
      type: 'thai-id',
      personalNumber: text(0x0004, 13),
      ...parseName(text(0x0011, 100)),
      latinName: parseName(text(0x0075, 100)),
      birthDate: date(0x00d9),
      sex: lookUp<Sex>({ 1: 'male', 2: 'female' }, text(0x00e1, 1)),
      address: parseAddress(text(ADDRESS, 160)),
      documentNumber: text(0x1619, 14),
      issuer: text(0x00f6, 100),
      issueDate: date(0x0167),
      expiryDate: date(0x016f),
      lifetime: text(0x016f, 8) === '99999999' || undefined,
      photo,
    });
  },
};

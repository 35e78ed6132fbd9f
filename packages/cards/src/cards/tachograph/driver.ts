import { toHex } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';
import type { CardDriver } from '../../card-driver.js';
import { selectFile, transmitOrThrow, trySelect } from '../../commands.js';
import {
  isPadding,
  latin1,
  malformed,
  omitEmpty,
  parseTimestamp,
  parseYearFirst,
  trim,
} from '../../fields.js';
import { display, type Tachograph } from './data.js';
import {
  FileReader,
  nameOf,
  SELECT_GENERATION,
  selectCommand,
  selectsGeneration2,
} from './files.js';

const KINDS = [undefined, 'driver', 'workshop', 'control', 'company'] as const;

/** By the regulation's numbers, from 1. A dash stands for one whose meaning is not confirmed. */
const COUNTRIES =
  'AT AL AD AM AZ BE BG BA BY CH CY CZ DE DK ES EE FR FI LI FO GB GE GR HU HR IT IE IS ' +
  'KZ LU LT LV MT MC MD MK NO NL PT PL RO SM RU SE SK SI TM TR UA VA - ME RS UZ TJ KG';

const ISO_8859_PARTS = [1, 2, 3, 5, 7, 9, 13, 15, 16];
const KOI8: Record<number, string> = { 80: 'koi8-r', 85: 'koi8-u' };

export const kindOf = (code: number): Tachograph['cardKind'] => KINDS[code];

function country(code: number): string | undefined {
  const name = COUNTRIES.split(' ')[code - 1];
  return name === '-' ? undefined : name;
}

function text(bytes: Uint8Array, decode = latin1): string {
  let end = bytes.length;
  while (isPadding(bytes[end - 1]) || bytes[end - 1] === 0xff) end--;
  return trim(decode(bytes.subarray(0, end)));
}

/** A name starts with the number of its code page. */
function name(bytes: Uint8Array): string {
  const [page] = bytes;
  const encoding = KOI8[page] ?? `iso-8859-${ISO_8859_PARTS.includes(page) ? page : 1}`;
  return text(bytes.subarray(1), createSinglebyteDecoder(encoding, true));
}

/** What file 0520 says of a driver and the card. */
export type TachographHolder = Omit<
  Tachograph,
  'type' | 'cardKind' | 'generation' | 'licenceNumber' | 'lastDownloadDate'
>;

export function parseIdentification(holder: Uint8Array): TachographHolder {
  const field = (offset: number, length: number): Uint8Array =>
    holder.subarray(offset, offset + length);
  return {
    givenNames: name(field(101, 36)),
    surname: name(field(65, 36)),
    birthDate: parseYearFirst(toHex(field(137, 4))),
    language: text(field(141, 2)),
    documentNumber: text(field(1, 16)),
    issuingCountry: country(holder[0]),
    issuingAuthority: name(field(17, 36)),
    issueDate: parseTimestamp(field(53, 4)),
    validFromDate: parseTimestamp(field(57, 4)),
    expiryDate: parseTimestamp(field(61, 4)),
  };
}

async function readDriver(card: ApduChannel): Promise<Partial<Tachograph>> {
  const reader = new FileReader(card);
  const read = async (id: string, start: number, end: number): Promise<Uint8Array> => {
    await selectFile(card, nameOf(id), selectCommand(id));
    return reader.read(id, start, end);
  };
  const holder = await read('0520', 0, 143);
  const lastDownload = await read('050E', 0, 4);
  const licence = await read('0521', 37, 53);
  return {
    ...parseIdentification(holder),
    licenceNumber: text(licence),
    lastDownloadDate: parseTimestamp(lastDownload),
  };
}

export const tachograph: CardDriver<Tachograph, Pick<Tachograph, 'cardKind'>> = {
  type: 'tachograph',
  display,

  async probe(card) {
    if (!(await trySelect(card, SELECT_GENERATION[1]))) return false;
    if (!(await trySelect(card, selectCommand('0501')))) return false;
    // One byte, since the file's size depends on the kind of card.
    const data = await transmitOrThrow(card, 'READ BINARY', nameOf('0501'), '00 B0 00 00 01');
    if (data.length === 1) return { cardKind: kindOf(data[0]) };
    throw malformed(nameOf('0501'), `${data.length} bytes came instead of 1`);
  },

  async read(card, { cardKind }) {
    const driver = cardKind === 'driver' ? await readDriver(card) : {};
    const generation = (await selectsGeneration2(card)) ? 2 : 1;
    return omitEmpty({ type: 'tachograph', cardKind, generation, ...driver });
  },
};

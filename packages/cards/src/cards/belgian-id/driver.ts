import { decodeUtf8, toHex } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import type { CardDriver, ReadOptions } from '../../card-driver.js';
import { selectIfPresent, trySelect } from '../../commands.js';
import {
  isoDate,
  lookUp,
  malformed,
  omitEmpty,
  parseDayFirst,
  type Sex,
  trim,
} from '../../fields.js';
import { jpegLength, startsJpeg } from '../../formats/jpeg.js';
import { readFile } from '../../read-file.js';
import { type BelgianId, display } from './data.js';

export interface BelgianFile {
  name: string;
  path: string;
}

/** The files as the card holds them, which is what its signatures cover. */
export interface BelgianFiles {
  identity: Uint8Array;
  address?: Uint8Array;
  photo?: Uint8Array;
}

export const IDENTITY: BelgianFile = { name: 'identity file (4031)', path: 'DF01 4031' };
const ADDRESS: BelgianFile = { name: 'address file (4033)', path: 'DF01 4033' };
const PHOTO: BelgianFile = { name: 'photo (4035)', path: 'DF01 4035' };

/** Applets up to 1.7, and 1.8. */
const ATR = /^3B98..40.{8}0101AD131.$|^3B7F96000080318065B085040120120FFF829000$/;
export const SELECT_APPLET = '00 A4 04 00 0F A0 00 00 00 30 29 05 70 00 AD 13 10 01 01 FF';

/** In French, Dutch and German. */
const MONTHS = [
  ['JAN'],
  ['FEV', 'FEB'],
  ['MARS', 'MAAR', 'MÄR'],
  ['AVR', 'APR'],
  ['MAI', 'MEI'],
  ['JUIN', 'JUN'],
  ['JUIL', 'JUL'],
  ['AOUT', 'AUG'],
  ['SEPT', 'SEP'],
  ['OCT', 'OKT'],
  ['NOV'],
  ['DEC', 'DEZ'],
];

const SEXES: Record<string, Sex> = { M: 'male', F: 'female', V: 'female', W: 'female' };

export const selectCommand = ({ path }: BelgianFile): string => `00 A4 08 0C 06 3F00 ${path}`;

export async function readIfPresent(
  card: ApduChannel,
  file: BelgianFile,
): Promise<Uint8Array | undefined> {
  return (await selectIfPresent(card, file.name, selectCommand(file)))
    ? readFile(card, file.name)
    : undefined;
}

/** Goes on from the probe, which gives the identity file. */
export async function readFiles(
  card: ApduChannel,
  identity: Uint8Array,
  options: ReadOptions,
): Promise<BelgianFiles> {
  return {
    identity,
    address: await readIfPresent(card, ADDRESS),
    photo: options.photo ? await readIfPresent(card, PHOTO) : undefined,
  };
}

export function withoutPadding(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (bytes[end - 1] === 0) end--;
  return bytes.subarray(0, end);
}

/** Values by tag. Tag and length are one byte each, whatever their bits: this is not BER. */
export function splitValues({ name }: BelgianFile, bytes: Uint8Array): Map<number, Uint8Array> {
  const values = new Map<number, Uint8Array>();
  const { length } = withoutPadding(bytes);
  for (let at = 0; at < length; ) {
    const end = at + 2 + (bytes[at + 1] ?? 0);
    if (end > bytes.length) throw malformed(name, `the field at byte ${at} runs past its end`);
    values.set(bytes[at], bytes.subarray(at + 2, end));
    at = end;
  }
  return values;
}

/** `1 JAN 1971`, `01.MÄR.1971`, or with the day, or day and month, left out. */
function birthDate(text: string): string | undefined {
  const [year, name, day = '0', ...rest] = text.split(/[ .]+/).filter(Boolean).reverse();
  if (!/^\d{4}$/.test(year) || !/^\d\d?$/.test(day) || rest.length > 0) return undefined;
  if (!name) return isoDate(Number(year));
  const month = MONTHS.findIndex((names) => names.includes(name.toUpperCase())) + 1;
  return month ? isoDate(Number(year), month, Number(day)) : undefined;
}

const numberIn = (text: string): number | undefined =>
  /^\d{1,9}$/.test(text) ? Number(text) : undefined;

function portrait(file: Uint8Array | undefined): Uint8Array | undefined {
  if (!file || withoutPadding(file).length === 0) return undefined;
  const length = startsJpeg(file) && jpegLength(file);
  if (!length) throw malformed(PHOTO.name, 'it is no whole JPEG');
  return file.slice(0, length);
}

export function parseFiles(files: BelgianFiles, options: ReadOptions): BelgianId {
  const identity = splitValues(IDENTITY, files.identity);

  const address = splitValues(ADDRESS, files.address ?? new Uint8Array());
  const text = (tag: number, values = identity): string => trim(decodeUtf8(values.get(tag) ?? []));
  return omitEmpty({
    type: 'belgian-id',
    personalNumber: options.nationalNumber === false ? undefined : text(0x06),
    title: text(0x0e),
    givenNames: text(0x08),
    thirdInitial: text(0x09),
    surname: text(0x07),
    birthDate: birthDate(text(0x0c)),
    birthPlace: text(0x0b),
    sex: lookUp(SEXES, text(0x0d)),
    nationality: text(0x0a),
    address: omitEmpty({
      street: text(0x01, address),
      postalCode: text(0x02, address),
      city: text(0x03, address),
    }),
    documentNumber: text(0x01),
    documentType: numberIn(text(0x0f)),
    specialStatus: numberIn(text(0x10)),
    chipNumber: toHex(identity.get(0x02) ?? []),
    issuer: text(0x05),
    issueDate: parseDayFirst(text(0x03)),
    expiryDate: parseDayFirst(text(0x04)),
    photo: portrait(files.photo),
  });
}

export const belgianId: CardDriver<BelgianId, Uint8Array> = {
  type: 'belgian-id',
  display,

  guess: ({ atr }) => (atr === undefined ? undefined : ATR.test(atr) ? 'yes' : 'no'),

  async probe(card) {
    // The applet is selected after a reset, so it is asked for only if the file is out of reach.
    const isSelected =
      (await trySelect(card, selectCommand(IDENTITY))) ||
      ((await trySelect(card, SELECT_APPLET)) && (await trySelect(card, selectCommand(IDENTITY))));
    if (!isSelected) return false;
    const identity = await readFile(card, IDENTITY.name);
    if (splitValues(IDENTITY, identity).size === 0) throw malformed(IDENTITY.name, 'it is empty');
    return identity;
  },

  read: async (card, identity, options) =>
    parseFiles(await readFiles(card, identity, options), options),
};

import { Acr3901Error } from '@acr3901/types';

export type Sex = 'male' | 'female' | 'diverse' | 'unspecified';

/** The error for a file's broken data. `fault` must describe its structure, not its content. */
export function malformed(file: string, fault: string): Acr3901Error {
  return new Acr3901Error('PROTOCOL', `The card's ${file} is broken: ${fault}.`, {
    file,
    remedy: 'Clean the contacts and read it again; if that fails, ask the issuer.',
  });
}

function isEmpty(value: unknown): boolean {
  if (value === undefined || value === '') return true;
  return value?.constructor === Object && Object.keys(value).length === 0;
}

/** The object without its empty fields. */
export function omitEmpty<const Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => !isEmpty(value)),
  ) as Fields;
}

export const isPadding = (code: number): boolean => code === 0x20 || code === 0x00;

/** Drops spaces and NULs from both ends. */
export function trim(text = ''): string {
  let [start, end] = [0, text.length];
  while (start < end && isPadding(text.charCodeAt(start))) start++;
  while (start < end && isPadding(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** The parts that are there, with spaces between them. */
export const joinWords = (...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(' ');

/** ISO 8859-1, of which ASCII is the first half. */
export const latin1 = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/** What `key` stands for. A plain look-up would also find `constructor` in a card's text. */
export function lookUp<Value>(table: Record<string, Value>, key = ''): Value | undefined {
  return Object.keys(table).includes(key) ? table[key] : undefined;
}

export const daysIn = (year: number, month: number): number =>
  new Date(Date.UTC(year, month, 0)).getUTCDate();

/** `YYYY-MM-DD`, cut short at a month or day of 0. A date that does not exist gives nothing. */
export function isoDate(year: number, month = 0, day = 0): string | undefined {
  if (!(year >= 1000 && year <= 9999 && month <= 12 && day <= daysIn(year, month)))
    return undefined;
  const parts = month ? (day ? [year, month, day] : [year, month]) : [year];
  return parts.map((part) => String(part).padStart(2, '0')).join('-');
}

/** Reads `YYYYMMDD`. `era` is added to the year, which may then have three digits. */
export function parseYearFirst(text = '', era = 0): string | undefined {
  const [, year, month, day] = (/^(\d{3,4})(\d\d)(\d\d)$/.exec(text) ?? []).map(Number);
  return year ? isoDate(year + era, month, day) : undefined;
}

/** Reads `DDMMYYYY`, with or without dots or spaces between the parts. */
export function parseDayFirst(text = ''): string | undefined {
  const [, day, month, year] = (/^(\d\d)[. ]?(\d\d)[. ]?(\d{4})$/.exec(text) ?? []).map(Number);
  return isoDate(year, month, day);
}

export const bigEndian = (bytes: Uint8Array): number =>
  bytes.reduce((value, byte) => value * 256 + byte, 0);

/** The UTC day of a time in seconds since 1970, where 0 means none. */
export function parseTimestamp(time: Uint8Array): string | undefined {
  const seconds = bigEndian(time);
  return seconds ? new Date(seconds * 1000).toISOString().slice(0, 10) : undefined;
}

export const parseSex = (letter?: string): Sex | undefined =>
  lookUp<Sex>({ M: 'male', F: 'female' }, letter);

/** UTF-16 with the high byte first. An odd last byte is dropped. */
export function utf16(bytes: Uint8Array): string {
  const unit = (_: unknown, i: number): string =>
    String.fromCharCode(bytes[2 * i] * 256 + bytes[2 * i + 1]);
  return Array.from({ length: bytes.length >> 1 }, unit).join('');
}

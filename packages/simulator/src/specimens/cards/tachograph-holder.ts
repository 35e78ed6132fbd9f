import { bigEndian, join, padded } from '../../bytes.js';
import type { Charset, Validator } from '../../validator.js';
import { ASCII, codePage } from '../kit/charsets.js';

export interface TachographFields {
  /** Only a driver card has the fields after `generation`. */
  cardKind?: 'driver' | 'workshop' | 'control' | 'company';
  generation?: 1 | 2;
  documentNumber?: string;
  /** ISO 3166 alpha-2. */
  issuingCountry?: string;
  issuingAuthority?: string;
  issueDate?: string;
  validFromDate?: string;
  expiryDate?: string;
  surname?: string;
  givenNames?: string;
  birthDate?: string;
  language?: string;
  licenceNumber?: string;
  lastDownloadDate?: string;
}

/** The files 0520 and 0521, and the content of 050E. */
export interface Holder {
  identification: Uint8Array;
  licence: Uint8Array;
  lastDownload: Uint8Array;
}

/** By their numbers, from 1. */
const COUNTRIES = `AT AL AD AM AZ BE BG BA BY CH CY CZ DE DK ES EE FR FI LI FO GB GE GR HU HR IT IE IS KZ
  LU LT LV MT MC MD MK NO NL PT PL RO SM RU SE SK SI TM TR UA VA - ME RS UZ TJ KG`;

const CODE_PAGES: [page: number, name: string][] = [
  ...[1, 2, 3, 5, 7, 9, 13, 15, 16].map((part): [number, string] => [part, `ISO-8859-${part}`]),
  [80, 'KOI8-R'],
  [85, 'KOI8-U'],
];

const SPACE = 0x20;

const pageFor = (text: string): [page: number, charset: Charset] | undefined =>
  CODE_PAGES.map(([page, name]): [number, Charset] => [page, codePage(name)]).find(([, charset]) =>
    charset.encode(text),
  );

export function holder(fields: Validator<TachographFields>): Holder {
  const name = (field: keyof TachographFields): Uint8Array => {
    const [page, charset] =
      pageFor(fields.text(field)) ?? fields.refuse(field, "fits none of the card's code pages");
    return join([page], padded(fields.encoded(field, charset, 35), 35, SPACE));
  };
  const ascii = (field: keyof TachographFields, size: number): Uint8Array =>
    padded(fields.encoded(field, ASCII, size), size, SPACE);
  const time = (field: keyof TachographFields): Uint8Array => bigEndian(fields.time(field), 4);

  const numbered = COUNTRIES.split(/\s+/).map((code, i) => [code, i + 1] as const);
  const country =
    fields.coded('issuingCountry', Object.fromEntries(numbered.filter(([code]) => code !== '-'))) ??
    0;
  return {
    identification: join(
      [country],
      ascii('documentNumber', 16),
      name('issuingAuthority'),
      time('issueDate'),
      time('validFromDate'),
      time('expiryDate'),
      name('surname'),
      name('givenNames'),
      fields.dateAs('birthDate', 'YYYYMMDD') || '00000000',
      ascii('language', 2),
    ),
    licence: join(name('issuingAuthority'), [country], ascii('licenceNumber', 16)),
    lastDownload: time('lastDownloadDate'),
  };
}

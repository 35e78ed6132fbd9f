import { concatBytes, toHex } from '@acr3901/codec';
import type { ApduChannel } from '@acr3901/types';
import { fileStatusError, hasMore, transmitRaw, transmitRawWithLe } from '../../commands.js';
import { latin1, malformed, parseYearFirst } from '../../fields.js';
import { valueSpan } from '../../formats/ber.js';
import { isUnavailable, OK } from '../../status.js';

export interface Chuid {
  /** The agency, system and credential numbers of a US government card. */
  documentNumber?: string;
  fascn?: string;
  guid?: string;
  expiryDate?: string;
}

const FILE = 'CHUID (5FC102)';
const FASCN = 0x30;
const GUID = 0x34;
const EXPIRY = 0x35;
const MOST_PIECES = 256;

/** The values up to the expiry date, or `undefined` if `bytes` ends before them. */
function leadingValues(bytes: Uint8Array): Map<number, Uint8Array> | undefined {
  const content = valueSpan(bytes, 1);
  if (content.start > bytes.length) return undefined;
  if (bytes[0] !== 0x53) throw malformed(FILE, 'it does not start with tag 53');
  const values = new Map<number, Uint8Array>();
  for (let at = content.start; at < content.end && !values.has(EXPIRY); ) {
    const { start, end } = valueSpan(bytes, at + 1);
    if (end > Math.min(bytes.length, content.end)) return undefined;
    values.set(bytes[at], bytes.subarray(start, end));
    at = end;
  }
  return values;
}

/** Leaves the issuer's signature, some 2 kB, on the card. The next command ends the chain. */
async function readValues(card: ApduChannel): Promise<Map<number, Uint8Array>> {
  let { data, sw } = await transmitRawWithLe(card, '00 CB 3F FF 05 5C 03 5F C1 02');
  if (isUnavailable(sw)) return new Map();
  for (let pieces = 0; pieces < MOST_PIECES; pieces++) {
    if (sw !== OK && !hasMore(sw)) throw fileStatusError('GET DATA', FILE, sw);
    const values = leadingValues(data);
    if (values) return values;
    if (sw === OK) break;
    const next = await transmitRaw(card, Uint8Array.of(0, 0xc0, 0, 0, sw));
    [data, sw] = [concatBytes(data, next.data), next.sw];
  }
  throw malformed(FILE, 'its tags and lengths do not add up');
}

/** A FASC-N character is four bits, lowest first, and an odd parity bit. */
function documentNumber(fascn: Uint8Array): string | undefined {
  const bits = Array.from(fascn, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const characters = bits.replace(/.{5}/g, (character) => {
    const value = Number.parseInt([...character.slice(0, 4)].reverse().join(''), 2);
    return character.replace(/0/g, '').length % 2 ? value.toString(16) : '?';
  });
  const [, agency, system, credential] =
    /^b(\d{4})d(\d{4})d(\d{6})d[^?]{22}$/.exec(characters) ?? [];
  if (!agency) return undefined;
  const number = agency + system + credential;
  // Cards from outside the US government all have this agency, or zeros throughout.
  return agency === '9999' || Number(number) === 0 ? undefined : number;
}

function guid(bytes: Uint8Array): string | undefined {
  if (!bytes.some(Boolean)) return undefined;
  if (bytes.length !== 16) throw malformed(FILE, `the GUID has ${bytes.length} bytes`);
  return toHex(bytes)
    .toLowerCase()
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export async function readChuid(card: ApduChannel): Promise<Chuid> {
  const values = await readValues(card);
  const value = (tag: number): Uint8Array => values.get(tag) ?? new Uint8Array();
  return {
    documentNumber: documentNumber(value(FASCN)),
    fascn: toHex(value(FASCN)),
    guid: guid(value(GUID)),
    expiryDate: parseYearFirst(latin1(value(EXPIRY))),
  };
}

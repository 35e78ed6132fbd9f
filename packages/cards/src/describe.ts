import { toHex } from '@acr3901/codec';
import type { CardData } from './built-in.js';
import type { FieldDisplay } from './card-driver.js';
import { isoDate, joinWords, lookUp, omitEmpty } from './fields.js';
import { type DisplayOptions, displayOf, toPerson } from './person.js';

export interface CardField {
  /** The path to the value in the result: `birthDate`, `insurer.name`, `keys.0.fingerprint`. */
  key: string;
  label: string;
  /** The card's own text: show it as text, never as markup. */
  value: string;
}

export interface CardDescription {
  title: string;
  /** The holder's whole name, with any title. */
  holder?: string;
  /**
   * Absent if the card gives no expiry. A card is valid through its last day. An eGK expires with
   * its cover, and a PIV card as soon as one of its certificates does.
   */
  expired?: boolean;
  /** What a clerk reads, in the result's order. */
  fields: CardField[];
  /** Identifiers, counters and codes that have no words. */
  technical: CardField[];
}

export interface DescribeCardOptions extends DisplayOptions {
  /** The moment whose local day decides `expired`. */
  now?: Date;
}

type Displays = Record<string, FieldDisplay>;
type Row = CardField & { technical?: boolean };

/** For the properties that several cards share. */
const COMMON: Displays = {
  birthDate: { label: 'Date of birth' },
  birthPlace: { label: 'Place of birth' },
  expiryDate: { label: 'Valid until' },
  issueDate: { label: 'Issued on' },
};

/** Pairs of parts with no comma between them, as names and addresses are written. */
const RUN_ON = /^(\w+ (givenNames|middleName|surname)|street houseNumber|postalCode city)$/;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !ArrayBuffer.isView(value) &&
  !(value instanceof Date);

function spellOut(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])|[-_]/g, '$1 $2').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A value on one line. */
function toText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (ArrayBuffer.isView(value)) return toHex(value as Uint8Array);
  if (value instanceof Date) return value.toISOString();
  if (!isRecord(value)) return String(value ?? '');
  return Object.entries(value)
    .filter(([, part]) => part !== undefined)
    .map(([key, part], i, parts) => {
      const separator = i === 0 ? '' : RUN_ON.test(`${parts[i - 1][0]} ${key}`) ? ' ' : ', ';
      return separator + toText(part);
    })
    .join('');
}

/** The row of one value, if it has any text. `path` is its key without a list's index. */
function rowOf(displays: Displays, key: string, path: string, value: unknown): Row[] {
  const name = path.slice(path.lastIndexOf('.') + 1);
  const {
    label = spellOut(name),
    words,
    technical,
    hidden,
  } = { ...lookUp(COMMON, name), ...lookUp(displays, path) };
  const text = toText(value);
  if (hidden || text === '') return [];
  return [{ key, label, value: words ? (lookUp(words, text) ?? `code ${text}`) : text, technical }];
}

/** A row for each part of each item. Its label says which item, as in "Name (signing certificate)". */
function listRows(displays: Displays, key: string, items: unknown[]): Row[] {
  const { label = spellOut(key), namedBy } = lookUp(displays, key) ?? {};
  return items.flatMap((item, index) => {
    if (!isRecord(item)) return rowOf(displays, `${key}.${index}`, key, item);
    const parts = Object.entries(item).flatMap(([part, value]) =>
      rowOf(displays, `${key}.${index}.${part}`, `${key}.${part}`, value),
    );
    const naming = parts.find((row) => row.key === `${key}.${index}.${namedBy}`);
    const itemName = naming
      ? `${naming.value} ${label.toLowerCase()}`
      : `${label.toLowerCase()} ${index + 1}`;
    return parts
      .map((row) => ({ ...row, label: `${row.label} (${itemName})` }))
      .filter((row) => row.key !== naming?.key);
  });
}

/** An object takes one row, unless its parts have displays of their own. */
function rowsOf(displays: Displays, key: string, value: unknown): Row[] {
  if (Array.isArray(value)) return listRows(displays, key, value);
  const hasParts = Object.keys(displays).some((path) => path.startsWith(`${key}.`));
  if (!hasParts || !isRecord(value)) return rowOf(displays, key, key, value);
  return Object.entries(value).flatMap(([part, inner]) =>
    rowsOf(displays, `${key}.${part}`, inner),
  );
}

function isPast(date: string, now: Date): boolean {
  const today = isoDate(now.getFullYear(), now.getMonth() + 1, now.getDate()) ?? '';
  return date < today.slice(0, date.length);
}

/**
 * A result as English labels and text, for showing to a person. It leaves out the photo and the
 * certificates' bytes. A result of your own driver is labelled by its `display` or property names.
 * @example for (const { label, value } of describeCard(data).fields) console.log(label, value);
 */
export function describeCard<Data extends { type: string } = CardData>(
  data: Data,
  options: DescribeCardOptions = {},
): CardDescription {
  const { now = new Date() } = options;
  const { type, photo, ...values }: Record<string, unknown> = data;
  const display = displayOf(data.type, options);
  const rows = Object.entries(values).flatMap(([key, value]) =>
    rowsOf(display?.fields ?? {}, key, value),
  );
  const toField = ({ key, label, value }: Row): CardField => ({ key, label, value });
  const name = toPerson(data, options)?.fullName;
  const lastDay = display?.validUntil?.(data) ?? values.expiryDate;
  const undated = values.lifetime ? false : undefined;
  return omitEmpty({
    title: display?.title ?? spellOut(data.type),
    holder: name && joinWords(toText(values.title), name),
    expired: typeof lastDay === 'string' ? isPast(lastDay, now) : undated,
    fields: rows.filter((row) => !row.technical).map(toField),
    technical: rows.filter((row) => row.technical).map(toField),
  });
}

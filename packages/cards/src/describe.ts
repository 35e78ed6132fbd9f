import { toHex } from '@acr3901/codec';
import { CARD_DRIVERS, type CardData } from './built-in.js';
import { isoDate, lookUp, omitEmpty } from './fields.js';

export interface CardField {
  /** The result's property, with an index for an item of a list: `birthDate`, `keys.0`. */
  key: string;
  label: string;
  /** The card's own text: show it as text, never as markup. */
  value: string;
}

export interface CardDescription {
  title: string;
  /** The holder's whole name. */
  holder?: string;
  /** Absent if the card gives no expiry. A card is valid through its last day. */
  expired?: boolean;
  /** Everything but the type and the photo, in the result's order. */
  fields: CardField[];
}

export interface DescribeCardOptions {
  /** The moment whose local day decides `expired`. */
  now?: Date;
}

/** For the properties that several cards share. */
const LABELS: Record<string, string> = {
  birthDate: 'Date of birth',
  birthPlace: 'Place of birth',
  expiryDate: 'Valid until',
  issueDate: 'Issued on',
};

/** What goes before a part of a nested value that would be unclear alone. */
const PREFIXES: Record<string, string> = { expiryDate: 'valid until ', creationDate: 'created ' };

/** Pairs of parts with no comma between them, as names and addresses are written. */
const RUN_ON = /^(\w+ (givenNames|middleName|surname)|street houseNumber|postalCode city)$/;

const NAME_PARTS = 'title givenNames middleName nameSuffix namePrefix surname fullName'.split(' ');

function spellOut(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])|[-_]/g, '$1 $2').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function show(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (ArrayBuffer.isView(value)) return toHex(value as Uint8Array);
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object' || !value) return String(value ?? '');
  return Object.entries(value)
    .filter(([key, part]) => key !== 'der' && part !== undefined)
    .map(([key, part], i, parts) => {
      const separator = i === 0 ? '' : RUN_ON.test(`${parts[i - 1][0]} ${key}`) ? ' ' : ', ';
      return separator + (lookUp(PREFIXES, key) ?? '') + show(part);
    })
    .join('');
}

function fieldsOf(
  [key, value]: [string, unknown],
  labels: Record<string, string | undefined>,
): CardField[] {
  const label = lookUp(labels, key) ?? spellOut(key);
  if (!Array.isArray(value)) return [{ key, label, value: show(value) }];
  return value.map((item, index) => ({ key: `${key}.${index}`, label, value: show(item) }));
}

function hasExpired(values: Record<string, unknown>, now: Date): boolean | undefined {
  const { expiryDate, lifetime } = values;
  if (typeof expiryDate !== 'string') return lifetime ? false : undefined;
  const today = isoDate(now.getFullYear(), now.getMonth() + 1, now.getDate()) ?? '';
  return expiryDate < today.slice(0, expiryDate.length);
}

/**
 * A result as English labels and text, for showing to a person. It takes a result of your own
 * driver too, and labels that by its property names.
 * @example for (const { label, value } of describeCard(data).fields) console.log(label, value);
 */
export function describeCard<Data extends { type: string } = CardData>(
  data: Data,
  options: DescribeCardOptions = {},
): CardDescription {
  const { now = new Date() } = options;
  const { type, photo, ...values }: Record<string, unknown> = data;
  const display = CARD_DRIVERS.find((driver) => driver.type === type)?.display;
  return omitEmpty({
    title: display?.title ?? spellOut(data.type),
    holder: NAME_PARTS.map((part) => show(values[part]))
      .filter(Boolean)
      .join(' '),
    expired: hasExpired(values, now),
    fields: Object.entries(values)
      .flatMap((entry) => fieldsOf(entry, { ...LABELS, ...display?.labels }))
      .filter(({ value }) => value !== ''),
  });
}

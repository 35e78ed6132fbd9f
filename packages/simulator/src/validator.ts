import { toBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

export interface Charset {
  name: string;
  /** Undefined if the text has a character that the set lacks. */
  encode(text: string): Uint8Array | undefined;
}

/** A date's digits. A part that is not known is zeros. */
export interface Day {
  year: string;
  month: string;
  day: string;
}

type Name<Shape> = keyof Shape & string;
type Item<List> = NonNullable<List> extends readonly (infer Each)[] ? Each : never;

export const invalid = (message: string): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Seconds since 1970, at the day's start. */
export const seconds = ({ year, month, day }: Day): number =>
  Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000;

/**
 * Hands out a caller's fields or options, checked. It notes which were asked for, so that the rest
 * can be refused. An error names the entry and never quotes it, since it may be a person's.
 */
export class Validator<Shape> {
  readonly #values: Record<string, unknown>;
  readonly #subject: string;
  readonly #path: string;
  readonly #taken = new Set<string>();
  readonly #inner: { refuseUnknown(): void }[] = [];

  /** `subject` opens each error message, as in "The piv field". */
  constructor(values: object, subject: string, path = '') {
    this.#values = values as Record<string, unknown>;
    this.#subject = subject;
    this.#path = path;
  }

  refuse(name: string, fault: string): never {
    throw invalid(`${this.#subject} "${this.#path}${name}" ${fault}.`);
  }

  /** The value as it was given, for a check of the caller's own. */
  raw(name: Name<Shape>): unknown {
    this.#taken.add(name);
    return this.#values[name];
  }

  has(name: Name<Shape>): boolean {
    return (this.raw(name) ?? undefined) !== undefined;
  }

  /** The text, or '' for a blank. */
  text(name: Name<Shape>): string {
    const value = this.raw(name) ?? '';
    return typeof value === 'string' ? value : this.refuse(name, 'must be a string');
  }

  /** Text that is blank or matches `pattern`, which `form` puts in words. */
  matching(name: Name<Shape>, pattern: RegExp, form: string): string {
    const text = this.text(name);
    return !text || pattern.test(text) ? text : this.refuse(name, `must be ${form}`);
  }

  digits(name: Name<Shape>, count: number): string {
    return this.matching(name, new RegExp(`^\\d{${count}}$`), `${count} digits`);
  }

  hex(name: Name<Shape>, count: number): string {
    return this.matching(name, new RegExp(`^[\\dA-F]{${count}}$`, 'i'), `${count} hex digits`);
  }

  /** The text in the card's character set. */
  encoded(name: Name<Shape>, charset: Charset, room: number): Uint8Array {
    const bytes =
      charset.encode(this.text(name)) ??
      this.refuse(name, `has a character that the card's ${charset.name} lacks`);
    return this.fit(name, bytes, room);
  }

  fit(name: string, bytes: Uint8Array, room: number): Uint8Array {
    if (bytes.length <= room) return bytes;
    return this.refuse(name, `takes ${bytes.length} bytes, and the card has room for ${room}`);
  }

  bytes(name: Name<Shape>, room: number): Uint8Array {
    const value = this.raw(name) ?? '';
    let bytes: Uint8Array;
    try {
      bytes = toBytes(value as Uint8Array | string);
    } catch {
      return this.refuse(name, 'must be a Uint8Array or a hex string');
    }
    return this.fit(name, bytes, room);
  }

  /** Exactly `size` bytes, or undefined for a blank. */
  exactBytes(name: Name<Shape>, size: number): Uint8Array | undefined {
    if (!this.has(name)) return undefined;
    const bytes = this.bytes(name, Infinity);
    return bytes.length === size
      ? bytes
      : this.refuse(name, `must be ${size} bytes, not ${bytes.length}`);
  }

  /** With `partial`, the day, or the day and month, may be missing. */
  date(name: Name<Shape>, { partial = false, from = 1800, to = 2999 } = {}): Day | undefined {
    const [pattern, form] = partial
      ? [/^\d{4}(-\d\d){0,2}$/, 'a date such as 1990-03-15, 1990-03 or 1990']
      : [/^\d{4}-\d\d-\d\d$/, 'a date such as 1990-03-15'];
    const text = this.matching(name, pattern, form);
    if (!text) return undefined;
    const [year, month, day] = text.split('-');
    if (Number(year) < from || Number(year) > to) {
      this.refuse(name, `must lie in the years ${from} to ${to}`);
    }
    const start = new Date(1000 * seconds({ year, month: month ?? '01', day: day ?? '01' }));
    if (!start.toISOString().startsWith(text)) this.refuse(name, 'is no day of the calendar');
    return { year, month: month ?? '00', day: day ?? '00' };
  }

  /** A date in a layout such as DD.MM.YYYY, or '' for a blank. */
  dateAs(name: Name<Shape>, layout: string, { partial = false } = {}): string {
    const date = this.date(name, { partial });
    if (!date) return '';
    return layout.replace('YYYY', date.year).replace('MM', date.month).replace('DD', date.day);
  }

  /** A date as four bytes of seconds can hold it, or 0 for a blank. */
  time(name: Name<Shape>): number {
    const date = this.date(name, { from: 1971, to: 2105 });
    return date ? seconds(date) : 0;
  }

  integer(name: Name<Shape>, min: number, max: number): number | undefined {
    const value = this.raw(name) as number | undefined;
    if (value === undefined || (Number.isInteger(value) && value >= min && value <= max))
      return value;
    return this.refuse(name, `must be a whole number from ${min} to ${max}`);
  }

  /** One of `allowed`, or `usual` for a blank. */
  choice<const Value>(name: Name<Shape>, allowed: readonly Value[], usual = allowed[0]): Value {
    const value = (this.raw(name) ?? usual) as Value;
    return allowed.includes(value)
      ? value
      : this.refuse(name, `must be one of ${allowed.join(', ')}`);
  }

  flag(name: Name<Shape>, usual = false): boolean {
    return this.choice(name, [usual, !usual]);
  }

  /** What the card stores for the value, or undefined for a blank. */
  coded<Code>(name: Name<Shape>, codes: Record<string, Code>): Code | undefined {
    return this.has(name) ? codes[this.choice(name, Object.keys(codes))] : undefined;
  }

  /** Some of `allowed`, or `usual` for a blank. */
  choices<Value>(name: Name<Shape>, allowed: readonly Value[], usual: Value[]): Value[] {
    const values = this.raw(name) ?? usual;
    if (Array.isArray(values) && values.every((value) => allowed.includes(value))) return values;
    return this.refuse(name, `must be a list out of ${allowed.join(', ')}`);
  }

  group<Key extends Name<Shape>>(name: Key): Validator<NonNullable<Shape[Key]>> {
    return this.#open(name, this.raw(name) ?? {});
  }

  list<Key extends Name<Shape>>(name: Key, most: number): Validator<Item<Shape[Key]>>[] {
    const items = this.raw(name) ?? [];
    if (!Array.isArray(items) || items.length > most) {
      return this.refuse(name, `must be a list of at most ${most}`);
    }
    return items.map((item, i) => this.#open(`${name}[${i}]`, item));
  }

  /** For an entry that a card cannot leave blank. */
  require(...names: Name<Shape>[]): void {
    for (const name of names) if (!this.has(name)) this.refuse(name, 'cannot be blank');
  }

  /** Fills each of `cells` from the saved hex of the same name, and refuses whatever is left. */
  restoreCells(cells: { [Cell in Name<Shape>]?: Uint8Array }): void {
    for (const [name, bytes] of Object.entries(cells) as [Name<Shape>, Uint8Array][]) {
      bytes.set(toBytes(this.hex(name, 2 * bytes.length) || this.refuse(name, 'is missing')));
    }
    this.refuseUnknown();
  }

  refuseUnknown(): void {
    const stray = Object.keys(this.#values).find(
      (name) => !this.#taken.has(name) && this.#values[name] !== undefined,
    );
    if (stray !== undefined) {
      const known = [...this.#taken].sort().join(', ');
      this.refuse(stray, `does not apply to this card, which takes ${known}`);
    }
    for (const inner of this.#inner) inner.refuseUnknown();
  }

  #open<Inner>(name: string, values: unknown): Validator<Inner> {
    if (!isRecord(values)) return this.refuse(name, 'must be an object');
    const inner = new Validator<Inner>(values, this.#subject, `${this.#path}${name}.`);
    this.#inner.push(inner);
    return inner;
  }
}

import { encodeUtf8 } from '@acr3901/codec';
import { bigEndian, join, padded } from '../../bytes.js';
import { type File, file } from '../../iso/file-system.js';

/** The version bytes of file 0501: generation 1, and versions 1 and 2 of generation 2. */
export type Layout = '0000' | '0100' | '0101';

// How many records of each kind the largest driver card holds.
const EVENTS = 12;
const FAULTS = 24;
const ACTIVITY_BYTES = 13776;
const VEHICLES = 200;
const PLACES = 112;
const POSITIONS = 336;
const CONDITIONS = 112;
const UNITS = 200;
const CROSSINGS = 1120;
const LOADINGS = 1624;
const LOAD_TYPES = 336;

export const DAYS = 28;
export const FIRST_DAY = Date.UTC(2025, 8, 1) / 1000;
export const DAY = 86400;
/** Each activity (0 rest, 2 work, 3 driving) with its first minute. */
const SHIFT = [
  [0, 0],
  [2, 420],
  [3, 450],
  [0, 690],
  [3, 735],
  [2, 930],
  [0, 960],
];

const words = (...values: number[]): Uint8Array =>
  join(...values.map((value) => bigEndian(value, 2)));
const bcd = (value: number): string => `${value}`.padStart(4, '0');
const distance = (day: number): number => 400 + 7 * (day % DAYS);
export function odometer(day: number): number {
  let total = 100_000;
  for (let before = 0; before < day; before++) total += distance(before);
  return total;
}
const everyDay = (record: (day: number) => Uint8Array): Uint8Array =>
  join(...Array.from({ length: DAYS }, (_, day) => record(day)));

/** One day of file 0504, after a day of `lengthBefore` bytes. */
export const dayRecord = (day: number, lengthBefore: number, changes: number[]): Uint8Array =>
  join(
    words(lengthBefore, 12 + 2 * changes.length),
    bigEndian(FIRST_DAY + day * DAY, 4),
    bcd(day + 1),
    words(distance(day), ...changes),
  );

export const vehicleRecord = (day: number, withVin: boolean): Uint8Array =>
  join(
    bigEndian(odometer(day), 3),
    bigEndian(odometer(day + 1), 3),
    bigEndian(FIRST_DAY + day * DAY + 420 * 60, 4),
    bigEndian(FIRST_DAY + day * DAY + 960 * 60, 4),
    '0D 01',
    encodeUtf8('SPECIMEN 1'.padEnd(13)),
    bcd(day + 1),
    encodeUtf8(withVin ? 'SPECIMEN000000001' : ''),
  );

function activities(): Uint8Array {
  const changes = SHIFT.map(([activity, minute]) => (activity << 11) | minute);
  const size = 12 + 2 * changes.length;
  const records = everyDay((day) => dayRecord(day, day ? size : 0, changes));
  return padded(join(words(0, (DAYS - 1) * size), records), 4 + ACTIVITY_BYTES);
}

function vehicles(withVin: boolean): Uint8Array {
  const records = everyDay((day) => vehicleRecord(day, withVin));
  return padded(join(words(DAYS - 1), records), 2 + (records.length / DAYS) * VEHICLES);
}

const blank = (id: number, shortId: number, size: number): File =>
  file(id, new Uint8Array(size), { shortId });

/** File 0501 and the records of a driver card: four weeks of shifts in one lorry, without incident. */
export function driverFiles(layout: Layout): File[] {
  const isFirst = layout === '0000';
  const counts = join(
    '01',
    layout,
    [EVENTS, FAULTS],
    words(ACTIVITY_BYTES, VEHICLES),
    isFirst ? [PLACES] : words(PLACES, POSITIONS, CONDITIONS, UNITS),
  );
  const files = [
    file(0x0501, counts, { shortId: 1 }),
    blank(0x0502, 12, (isFirst ? 144 : 264) * EVENTS),
    blank(0x0503, 13, 48 * FAULTS),
    file(0x0504, activities(), { shortId: 14 }),
    file(0x0505, vehicles(!isFirst), { shortId: 15 }),
    blank(0x0506, 16, isFirst ? 1 + 10 * PLACES : 2 + 21 * PLACES),
    blank(0x0507, 17, 19),
    blank(0x0508, 18, 46),
    blank(0x0522, 19, isFirst ? 280 : 2 + 5 * CONDITIONS),
  ];
  if (isFirst) return files;
  files.push(blank(0x0523, 20, 2 + 10 * UNITS), blank(0x0524, 21, 2 + 18 * POSITIONS));
  if (layout === '0100') return files;
  return [
    ...files,
    file(0x0525, words(8, CROSSINGS, LOADINGS, LOAD_TYPES, 3072), { shortId: 22 }),
    blank(0x0526, 23, 2 + 5 * PLACES),
    blank(0x0527, 24, 2 + 5 * POSITIONS),
    blank(0x0528, 25, 2 + 17 * CROSSINGS),
    blank(0x0529, 26, 2 + 20 * LOADINGS),
    blank(0x0530, 27, 2 + 5 * LOAD_TYPES),
    file(0x0540, new Uint8Array(3072), { shortId: 30, guarded: () => true }),
  ];
}

/** Enough of a workshop (2), control (3) or company card (4) to tell what it is. */
export function otherFiles(kind: number, layout: Layout): File[] {
  return [
    file(0x0501, padded(join([kind], layout), kind === 2 ? 11 : 5), { shortId: 1 }),
    file(0x0520, new Uint8Array(kind === 4 ? 139 : 211), { shortId: 6, guarded: () => kind > 2 }),
  ];
}

// What a vehicle unit writes on a driver card, day after day.
import { encodeUtf8 } from '@acr3901/codec';
import { bigEndian, join, type Part, padded } from '../../bytes.js';
import type { File } from '../../iso/file-system.js';
import {
  DAY,
  DAYS,
  dayRecord,
  FIRST_DAY,
  type Layout,
  odometer,
  vehicleRecord,
} from './tachograph-files.js';

/** How many records a driver adds in the first week of every four, and in all four. */
type Rate = [week: number, fourWeeks: number];

interface RecordFile {
  id: number;
  rate: Rate;
  record(day: number, isFirst: boolean): Part[];
}

const POLAND = 0x28;
const GERMANY = 0x0d;
const EVENT_SIZE = 24;
/** In words of two bytes, each day's header included. */
const ACTIVITY_RATE: Rate = [330, 1268];

const time = (day: number): Uint8Array => bigEndian(FIRST_DAY + day * DAY + 8 * 3600, 4);
const kilometres = (day: number): Uint8Array => bigEndian(odometer(day), 3);
const position = (day: number): Uint8Array => join(time(day), '05 00CBAC 00520D');

/** The files whose pointer names their newest record. */
const RECORD_FILES: RecordFile[] = [
  { id: 0x0505, rate: [8, 33], record: (day, isFirst) => [vehicleRecord(day, !isFirst)] },
  {
    id: 0x0506,
    rate: [10, 34],
    record: (day, isFirst) => [
      time(day),
      [0, POLAND, 0],
      kilometres(day),
      isFirst ? '' : position(day),
    ],
  },
  { id: 0x0523, rate: [1, 4], record: (day) => [time(day), 'FF 00', encodeUtf8('SPEC')] },
  { id: 0x0524, rate: [6, 22], record: (day) => [time(day), position(day), kilometres(day)] },
  { id: 0x0526, rate: [10, 34], record: (day) => [time(day), '01'] },
  { id: 0x0527, rate: [6, 22], record: (day) => [time(day), '01'] },
  {
    id: 0x0528,
    rate: [10, 40],
    record: (day) => [[POLAND, GERMANY], position(day), '01', kilometres(day)],
  },
  {
    id: 0x0529,
    rate: [20, 80],
    record: (day) => [time(day), '01', position(day), '01', kilometres(day)],
  },
  { id: 0x0530, rate: [5, 17], record: (day) => [time(day), '01'] },
];

function countOn(day: number, [week, fourWeeks]: Rate): number {
  const after = (days: number): number =>
    Math.floor(days <= 7 ? (week * days) / 7 : week + ((fourWeeks - week) * (days - 7)) / 21);
  return after((day % 28) + 1) - after(day % 28);
}

function addRecord(content: Uint8Array, record: Uint8Array, pointerSize: number): void {
  const records = content.subarray(pointerSize);
  const newest = content.subarray(0, pointerSize).reduce((high, low) => high * 256 + low);
  const isBlank = records.subarray(0, record.length).every((byte) => byte === 0);
  const index = isBlank ? 0 : (newest + 1) % (records.length / record.length);
  records.set(record, index * record.length);
  content.set(bigEndian(index, pointerSize));
}

/** File 0504: two offsets, then days in a ring that wraps anywhere. */
class Activities {
  readonly #pointers: DataView;
  readonly #ring: Uint8Array;

  constructor(content: Uint8Array) {
    this.#pointers = new DataView(content.buffer, content.byteOffset, 4);
    this.#ring = content.subarray(4);
  }

  get #oldest(): number {
    return this.#pointers.getUint16(0);
  }

  get #newest(): number {
    return this.#pointers.getUint16(2);
  }

  /** The newest day grows by a manual entry, as at an insertion, and a new day follows it. */
  addDay(day: number, changes: number[]): void {
    const length = this.#lengthAt(this.#newest) + 2;
    this.#append(bigEndian((0b100 << 11) | 1439, 2));
    this.#write(this.#newest + 2, bigEndian(length, 2));
    this.#pointers.setUint16(2, this.#append(dayRecord(day, length, changes)));
  }

  /** Drops the oldest days to make room, and returns where `bytes` went. */
  #append(bytes: Uint8Array): number {
    const size = this.#ring.length;
    const end = (this.#newest + this.#lengthAt(this.#newest)) % size;
    while ((this.#oldest - end + size) % size <= bytes.length) {
      this.#pointers.setUint16(0, (this.#oldest + this.#lengthAt(this.#oldest)) % size);
      this.#write(this.#oldest, new Uint8Array(2));
    }
    this.#write(end, bytes);
    return end;
  }

  #lengthAt(day: number): number {
    const ring = this.#ring;
    return ring[(day + 2) % ring.length] * 256 + ring[(day + 3) % ring.length];
  }

  #write(at: number, bytes: Uint8Array): void {
    for (const [i, byte] of bytes.entries()) this.#ring[(at + i) % this.#ring.length] = byte;
  }
}

/** Rest from midnight, then driving and work by turns from seven, and rest again. */
function changesOn(day: number): number[] {
  // Less the header, and the entry that the day before gains.
  const count = countOn(day, ACTIVITY_RATE) - 7;
  return Array.from({ length: count }, (_, i) => {
    const activity = i === 0 || i === count - 1 ? 0 : 2 + (i % 2);
    return (activity << 11) | (i && 405 + 14 * i);
  });
}

/** Writes one more day into an application's files, where `driven` have been written before. */
export function driveOneDay(files: File[], layout: Layout, driven: number): void {
  const [day, isFirst] = [DAYS + driven, layout === '0000'];
  for (const file of files) {
    const kind = RECORD_FILES.find(({ id }) => id === file.id);
    for (let left = kind ? countOn(day, kind.rate) : 0; kind && left > 0; left--) {
      addRecord(
        file.content(),
        join(...kind.record(day, isFirst)),
        isFirst && file.id === 0x0506 ? 1 : 2,
      );
    }
    if (file.id === 0x0504) new Activities(file.content()).addDay(day, changesOn(day));
    // One event in four weeks: an insertion while driving, which has the second twelve slots.
    if (file.id === 0x0502 && driven % 28 === 14) {
      const event = join(
        '05',
        time(day),
        time(day),
        [GERMANY, 1],
        padded(encodeUtf8('SPECIMEN 1'), 13, 0x20),
      );
      file.content().set(event, EVENT_SIZE * (12 + (Math.floor(driven / 28) % 12)));
    }
  }
}

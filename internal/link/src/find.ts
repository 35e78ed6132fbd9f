import { Acr3901Error } from '@acr3901/types';
import {
  type Advertisement,
  cleanName,
  type FoundReader,
  isReader,
  plainId,
  summarize,
} from './advertisement.js';
import type { Deadline } from './deadline.js';
import { type Scanner, scan } from './scan.js';

/** How the names of ACS's other readers start, such as ACR1255U-J1 and AMR220-C1. */
const ACS_MODEL = /^A[CM]R\d/i;
const NOTHING_HEARD =
  'Check that its switch is on Bluetooth, that it is awake and in range, and that no other ' +
  'program, computer or phone is connected to it. The reader is Bluetooth Low Energy (LE) only: ' +
  'it needs an adapter of Bluetooth 4.0 or later.';

/** Which reader is meant. With neither part, it is the only one in range. */
export interface ReaderFilter {
  /** The reader's name, the digits that end its name, or its id or address, in any case. */
  name?: string;
  /** The reader's id, as a scan gives it, or its address. */
  id?: string;
}

/** An empty string, as from an unset variable, must not come to mean "any reader". */
export function checkFilter(filter: ReaderFilter): void {
  for (const option of ['name', 'id'] as const) {
    const value = filter[option];
    if (value === undefined || (typeof value === 'string' && plainId(value) !== '')) continue;
    throw new Acr3901Error('INVALID_ARGUMENT', `The reader's ${option} must be text, not empty.`);
  }
}

const hasId = (device: Advertisement, id: string): boolean =>
  [device.id, device.address].some((own) => own && plainId(own) === plainId(id));

function hasName(device: Advertisement, name: string): boolean {
  const own = cleanName(device.name)?.toLowerCase() ?? '';
  return own === name.toLowerCase() || (/^\d+$/.test(name) && own.endsWith(name));
}

export const matches = (device: Advertisement, { name, id }: ReaderFilter): boolean =>
  (id === undefined || hasId(device, id)) &&
  (name === undefined || hasName(device, name) || hasId(device, name));

const list = (devices: Advertisement[]): string =>
  devices.map(({ id, name }) => `${cleanName(name) ?? 'unnamed'} (${id})`).join(', ');

function notFound(heard: Advertisement[], filter: ReaderFilter): Acr3901Error {
  const wanted = filter.id ?? filter.name;
  const readers = heard.filter(isReader);
  const lookalikes = heard.filter(
    (device) =>
      !isReader(device) &&
      (ACS_MODEL.test(device.name ?? '') || (wanted !== undefined && matches(device, filter))),
  );
  const which = wanted === undefined ? '' : `matching "${wanted}" `;
  return new Acr3901Error('NOT_FOUND', `No Bluetooth reader ${which}was found.`, {
    remedy:
      NOTHING_HEARD +
      (readers.length > 0 ? ` In range: ${list(readers)}.` : '') +
      (lookalikes.length > 0 ? ` Not an ACR3901U-S1: ${list(lookalikes)}.` : ''),
  });
}

/** The one reader that `filter` means. It never guesses between two. */
export async function findReader<Device extends Advertisement>(
  scanner: Scanner<Device>,
  filter: ReaderFilter,
  scanTime: number,
  left: Deadline,
): Promise<Device> {
  const accepts = (reader: Device): boolean => matches(reader, filter);
  // Half of the time is kept for connecting, or for reporting NOT_FOUND before the caller gives up.
  const { timeout, signal } = left(0.5);
  const heard = await scan(scanner, {
    time: Math.min(scanTime, timeout),
    signal,
    until: { accepts, unique: filter.id !== undefined },
  });
  const found = heard.filter(isReader).filter(accepts);
  if (found.length === 0) throw notFound(heard, filter);
  if (found.length === 1) return found[0];
  throw new Acr3901Error('INVALID_ARGUMENT', `Several readers are in range: ${list(found)}.`, {
    reason: 'several-readers',
    remedy: 'Choose one by its name or id.',
  });
}

/** The readers in range, strongest first. */
export async function listReaders<Device extends Advertisement>(
  scanner: Scanner<Device>,
  time: number,
  signal?: AbortSignal,
): Promise<FoundReader[]> {
  return (await scan(scanner, { time, signal })).filter(isReader).map(summarize);
}

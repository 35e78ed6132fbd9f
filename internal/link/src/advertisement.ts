import { GATT } from '@acr3901/types';

/** What a Bluetooth stack reports of a device. Stacks give `null` for what they lack. */
export interface Advertisement {
  id: string;
  /** Apple's systems hide it. */
  address?: string | null;
  name?: string | null;
  services?: readonly string[] | null;
  rssi?: number | null;
}

/** A reader that a scan heard. */
export interface FoundReader {
  /** Stable for one reader on one host. */
  id: string;
  name?: string;
  /** The signal's strength in dBm, if the adapter measured it. */
  rssi?: number;
}

/** Bluetooth's value for a signal strength that is not available. */
const NO_RSSI = 127;

/** An id, address or UUID in lower case and without separators, so that two can be compared. */
export const plainId = (id: string): string => id.toLowerCase().replace(/[-:]/g, '');

const isPrintable = (character: string): boolean =>
  character >= ' ' && (character < '\x7f' || character > '\x9f');

/** The name without the padding that some devices send, or anything that could steer a terminal. */
export const cleanName = (name: string | null | undefined): string | undefined =>
  [...(name ?? '')].filter(isPrintable).join('').trim() || undefined;

/** No capture shows whether the reader advertises its name, its service or both. */
export const isReader = ({ name, services }: Advertisement): boolean =>
  cleanName(name)?.toUpperCase().startsWith(GATT.namePrefix) ||
  (services ?? []).some((uuid) => plainId(uuid) === plainId(GATT.services.command));

export const summarize = ({ id, name, rssi }: Advertisement): FoundReader => ({
  id,
  name: cleanName(name),
  rssi: rssi === NO_RSSI ? undefined : (rssi ?? undefined),
});

/** Adds a device's latest packet to what is known of it. One packet seldom holds everything. */
export const merge = <Device extends Advertisement>(
  known: Device | undefined,
  latest: Device,
): Device => ({
  ...latest,
  name: cleanName(latest.name) ?? known?.name,
  services: latest.services?.length ? latest.services : known?.services,
  rssi: summarize(latest).rssi ?? known?.rssi,
});

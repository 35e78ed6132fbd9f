import type { Reader } from '@acr3901/reader';
import { usageError } from './failure.js';

export interface Route {
  kind: 'ble' | 'pcsc' | 'usb' | 'sim';
  /** What follows the colon: a reader's name or id, or a simulated card. */
  name?: string;
}

export function parseRoute(text: string): Route {
  const [, kind, name] = /^(ble|pcsc|usb|sim)(?::(.+))?$/is.exec(text.trim()) ?? [];
  if (kind) return { kind: kind.toLowerCase() as Route['kind'], name };
  throw usageError(
    `"${text}" is not a reader. Use ble[:NAME], pcsc[:NAME], usb[:ID] or sim[:CARD].`,
  );
}

export function checkedRoute({
  route,
  options,
}: {
  route: Route;
  options: { simState?: string };
}): Route {
  // Otherwise a forgotten --reader would send a rehearsal to a real card.
  if (options.simState !== undefined && route.kind !== 'sim') {
    throw usageError('--sim-state needs --reader sim.');
  }
  return route;
}

/** The simulator stands in for a Bluetooth reader. */
export const isBluetooth = ({ kind }: Route): boolean => kind === 'ble' || kind === 'sim';

/** PC/SC also reaches other makers' readers, on which the same escape codes could mean anything. */
export const isOtherModel = ({ route }: { route: Route }, { name = '' }: Reader): boolean =>
  route.kind === 'pcsc' && !/ACR3901/i.test(name);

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

import type { Acr3901Error, Presence } from '@acr3901/types';
import type { Driver, DriverEvent } from './driver.js';

/** Where a `Reader`'s link stands. Only `Connection` changes it. */
export type LinkState =
  /** The next call of the `Reader` connects. It is so at first, and after a lost link. */
  | { kind: 'down' }
  /** Waiting for the endpoint. */
  | { kind: 'connecting'; cancel: AbortController }
  /** The handshake, or USB's first query. */
  | { kind: 'starting'; cancel: AbortController; driver: Driver }
  | { kind: 'up'; driver: Driver }
  | { kind: 'closed'; error: Acr3901Error };

/** What the link reports about the card. */
export type LinkEvent =
  { kind: DriverEvent } | { kind: 'linkLost' } | { kind: 'initialPresence'; presence: Presence };

import type { Acr3901Error, Presence } from '@acr3901/types';
import type { Driver, DriverEvent } from './driver.js';

/** Where a `Reader`'s link stands. Only `Connection` changes it. */
export type Link =
  /** The next call of the `Reader` connects. It is so at first, and after `Fates['linkDropped']`. */
  | { is: 'down' }
  /** Waiting for the endpoint. A failure is `Fates['callFailed']`. */
  | { is: 'connecting'; cancel: AbortController }
  /** The handshake, or USB's first query. A failure is `Fates['callFailed']`. */
  | { is: 'starting'; cancel: AbortController; driver: Driver }
  /** Commands flow. A failure of the link is `Fates['linkDropped']`. */
  | { is: 'up'; driver: Driver }
  /** For good: `Fates['closed']`. */
  | { is: 'closed'; error: Acr3901Error };

/** What the link has to tell about the card. */
export type CardNews =
  { is: DriverEvent } | { is: 'linkLost' } | { is: 'foundAtStart'; presence: Presence };

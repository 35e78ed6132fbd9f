import type { Presence } from '@acr3901/types';
import type { EndReason } from '../errors.js';
import type { LinkEvent } from '../link/state.js';
import type { CardSession } from './session.js';

export type Power =
  | { kind: 'off' }
  /** `raced`: a notification came meanwhile that may have undone it. `earlier` may not have lost power yet. */
  | { kind: 'powering'; raced: boolean; earlier?: CardSession }
  | { kind: 'live'; session: CardSession }
  /** No APDU may follow, but the card may still have power, and a verified PIN. */
  | { kind: 'abandoned'; session?: CardSession };

/** Whether a card is in the slot. It is `stale` after a lost link, when it may change unseen. */
export type Occupancy = { kind: 'unknown' } | { kind: 'known' | 'stale'; present: boolean };

export interface CardState {
  readonly power: Power;
  readonly occupancy: Occupancy;
  /** Counts the reported insertions and removals, which outdate an answer that is on its way. */
  readonly changes: number;
}

export type CardEvent =
  | LinkEvent
  | { kind: 'powerOnSent' }
  | { kind: 'poweredOn'; session: CardSession }
  | { kind: 'powerOnFailed' }
  | { kind: 'powerOffSent' }
  | { kind: 'poweredOff' }
  /** `asOf` is `changes` when the question was put. `prompted`: the reader had reported a change. */
  | { kind: 'answered'; presence: Presence; asOf: number; prompted: boolean };

export interface Transition {
  readonly state: CardState;
  /** The session that has stopped being live. */
  readonly ended?: { session: CardSession; by: EndReason };
  readonly emit?: 'cardInserted' | 'cardRemoved' | 'slotChanged' | 'sleep';
}

export const INITIAL_STATE: CardState = {
  power: { kind: 'off' },
  occupancy: { kind: 'unknown' },
  changes: 0,
};

/** The session whose PINs the card may still remember. */
export function poweredSession(power: Power): CardSession | undefined {
  if (power.kind === 'off') return undefined;
  return power.kind === 'powering' ? power.earlier : power.session;
}

/** All that the card's state does, as a pure function. */
export function transition(before: CardState, event: CardEvent): Transition {
  const power = nextPower(before.power, event);
  const { occupancy, emit } = nextOccupancy(before, event);
  const changes = before.changes + Number(event.kind === 'inserted' || event.kind === 'removed');
  const ended =
    before.power.kind === 'live' && power.kind !== 'live'
      ? { session: before.power.session, by: endReasonOf(event) }
      : undefined;
  return { state: { power, occupancy, changes }, ended, emit };
}

function nextPower(power: Power, event: CardEvent): Power {
  const session = poweredSession(power);
  const abandoned: Power = power.kind === 'off' ? power : { kind: 'abandoned', session };
  const raced: Power | undefined =
    power.kind === 'powering' ? { ...power, raced: true } : undefined;
  switch (event.kind) {
    case 'powerOnSent':
      return { kind: 'powering', raced: false, earlier: session };
    case 'poweredOn':
      return { kind: 'live', session: event.session };
    case 'powerOnFailed':
      return session || (power.kind === 'powering' && power.raced) ? abandoned : { kind: 'off' };
    case 'poweredOff':
      return { kind: 'off' };
    case 'removed':
      return raced ?? { kind: 'off' };
    case 'maybeRemoved':
      return raced ?? power;
    // The notice of sleep can arrive after the power-on that has woken the reader.
    case 'sleep':
      return raced ?? abandoned;
    case 'powerOffSent':
    case 'unpowered':
    case 'linkLost':
      return abandoned;
    case 'answered':
      return powerAfterAnswer(power, event.presence, event.prompted);
    default:
      return power;
  }
}

function powerAfterAnswer(power: Power, presence: Presence, prompted: boolean): Power {
  // The report of a removal was out of date, and the card that we powered is still up.
  if (presence === 'powered')
    return power.kind === 'off' && prompted ? { kind: 'abandoned' } : power;
  // A reader may not count a memory card that gave no ATR as powered.
  return presence === 'present' && poweredSession(power)?.atr.length === 0
    ? power
    : { kind: 'off' };
}

type OccupancyChange = Pick<CardState, 'occupancy'> & Pick<Transition, 'emit'>;

function nextOccupancy({ occupancy, changes }: CardState, event: CardEvent): OccupancyChange {
  switch (event.kind) {
    case 'inserted':
    case 'removed':
      return observe(occupancy, event.kind === 'inserted', true);
    case 'poweredOn':
      return observe(occupancy, true, false);
    case 'initialPresence':
      return observe(occupancy, event.presence !== 'absent', false);
    case 'answered':
      if (event.asOf !== changes) return { occupancy };
      return observe(occupancy, event.presence !== 'absent', event.prompted);
    case 'linkLost':
      return {
        occupancy: occupancy.kind === 'known' ? { ...occupancy, kind: 'stale' } : occupancy,
      };
    case 'sleep':
      return { occupancy, emit: 'sleep' };
    default:
      return { occupancy };
  }
}

/** The first look at the slot is no change, unless the reader has reported one. */
function observe(before: Occupancy, present: boolean, reported: boolean): OccupancyChange {
  const differs = before.kind !== 'unknown' && before.present !== present;
  const isChange = differs || (reported && before.kind !== 'known');
  const change = present ? 'cardInserted' : 'cardRemoved';
  const otherwise = reported && present ? 'slotChanged' : undefined;
  return { occupancy: { kind: 'known', present }, emit: isChange ? change : otherwise };
}

function endReasonOf(event: CardEvent): EndReason {
  if (event.kind === 'removed' || event.kind === 'sleep') return event.kind;
  if (event.kind === 'linkLost') return 'link-lost';
  return event.kind === 'answered' && event.presence === 'absent' ? 'removed' : 'unpowered';
}

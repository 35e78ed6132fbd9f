import type { Presence } from '@acr3901/types';
import type { Loss } from '../errors.js';
import type { CardNews } from '../link/state.js';
import type { CardSession } from './session.js';

export type Power =
  | { is: 'off' }
  /** `crossed`: news came meanwhile that may have undone it. `earlier` may not have lost power yet. */
  | { is: 'powering'; crossed: boolean; earlier?: CardSession }
  | { is: 'live'; session: CardSession }
  /** No APDU may follow, but the card may still have power, and a verified PIN. */
  | { is: 'abandoned'; session?: CardSession };

/** Whether a card is in the slot. It is `stale` after a lost link, when it may change unseen. */
export type Occupancy = { is: 'unknown' } | { is: 'known' | 'stale'; present: boolean };

export interface CardState {
  readonly power: Power;
  readonly occupancy: Occupancy;
  /** Counts the reported insertions and removals, which outdate an answer that is on its way. */
  readonly changes: number;
}

export type CardEvent =
  | CardNews
  | { is: 'powerOnSent' }
  | { is: 'poweredOn'; session: CardSession }
  | { is: 'powerOnFailed' }
  | { is: 'powerOffSent' }
  | { is: 'poweredOff' }
  /** `asOf` is `changes` when the question was put. `prompted`: the reader had reported a change. */
  | { is: 'answered'; presence: Presence; asOf: number; prompted: boolean };

export interface Transition {
  readonly state: CardState;
  /** The session that has stopped being live. */
  readonly ended?: { session: CardSession; by: Loss };
  readonly announce?: 'cardInserted' | 'cardRemoved' | 'sleep';
}

export const NOTHING_KNOWN: CardState = {
  power: { is: 'off' },
  occupancy: { is: 'unknown' },
  changes: 0,
};

/** The session whose PINs the card may still remember. */
export function holder(power: Power): CardSession | undefined {
  if (power.is === 'off') return undefined;
  return power.is === 'powering' ? power.earlier : power.session;
}

/** All that the card's state does, as a pure function. */
export function transition(before: CardState, event: CardEvent): Transition {
  const power = nextPower(before.power, event);
  const { occupancy, announce } = nextOccupancy(before, event);
  const changes = before.changes + Number(event.is === 'inserted' || event.is === 'removed');
  const ended =
    before.power.is === 'live' && power.is !== 'live'
      ? { session: before.power.session, by: lossBy(event) }
      : undefined;
  return { state: { power, occupancy, changes }, ended, announce };
}

function nextPower(power: Power, event: CardEvent): Power {
  const session = holder(power);
  const abandoned: Power = power.is === 'off' ? power : { is: 'abandoned', session };
  const crossed: Power | undefined =
    power.is === 'powering' ? { ...power, crossed: true } : undefined;
  switch (event.is) {
    case 'powerOnSent':
      return { is: 'powering', crossed: false, earlier: session };
    case 'poweredOn':
      return { is: 'live', session: event.session };
    case 'powerOnFailed':
      return session || (power.is === 'powering' && power.crossed) ? abandoned : { is: 'off' };
    case 'poweredOff':
      return { is: 'off' };
    case 'removed':
      return crossed ?? { is: 'off' };
    case 'maybeRemoved':
      return crossed ?? power;
    // The notice of sleep can arrive after the power-on that has woken the reader.
    case 'sleep':
      return crossed ?? abandoned;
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
  if (presence === 'powered') return power.is === 'off' && prompted ? { is: 'abandoned' } : power;
  // A reader may not count a memory card as powered.
  return presence === 'present' && holder(power)?.options.memoryCard ? power : { is: 'off' };
}

type Sighting = Pick<CardState, 'occupancy'> & Pick<Transition, 'announce'>;

function nextOccupancy({ occupancy, changes }: CardState, event: CardEvent): Sighting {
  switch (event.is) {
    case 'inserted':
    case 'removed':
      return see(occupancy, event.is === 'inserted', true);
    case 'poweredOn':
      return see(occupancy, true, false);
    case 'foundAtStart':
      return see(occupancy, event.presence !== 'absent', false);
    case 'answered':
      if (event.asOf !== changes) return { occupancy };
      return see(occupancy, event.presence !== 'absent', event.prompted);
    case 'linkLost':
      return { occupancy: occupancy.is === 'known' ? { ...occupancy, is: 'stale' } : occupancy };
    case 'sleep':
      return { occupancy, announce: 'sleep' };
    default:
      return { occupancy };
  }
}

/** The first look at the slot is no change, unless the reader has reported one. */
function see(before: Occupancy, present: boolean, reported: boolean): Sighting {
  const differs = before.is !== 'unknown' && before.present !== present;
  const isNews = differs || (reported && before.is !== 'known');
  const change = present ? 'cardInserted' : 'cardRemoved';
  return { occupancy: { is: 'known', present }, announce: isNews ? change : undefined };
}

function lossBy(event: CardEvent): Loss {
  if (event.is === 'removed' || event.is === 'sleep') return event.is;
  if (event.is === 'linkLost') return 'link-lost';
  return event.is === 'answered' && event.presence === 'absent' ? 'removed' : 'unpowered';
}

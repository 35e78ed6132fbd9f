import type { Card } from '@acr3901/reader';
import type { Violation } from './rules.js';
import type { World } from './world.js';

/** How far the records had got at some moment. */
export interface Mark {
  losses: number;
  notifications: number;
  cards: number;
}

/** A power-on is tried this often, so fewer notifications cannot defeat it. */
const POWER_ON_TRIES = 3;

/** The rules about power, which must be judged at the moment that a call settles. */
export class PowerRules {
  readonly #world: World;
  /** When each `Card` was asked for. */
  readonly #origins = new Map<Card, Mark>();

  constructor(world: World) {
    this.#world = world;
  }

  mark(): Mark {
    const { records, cards } = this.#world;
    const { losses, notifications } = records;
    return { losses, notifications, cards };
  }

  connected(card: Card, asked: Mark): void {
    if (!this.#origins.has(card)) this.#origins.set(card, asked);
    const number = card.atr[card.atr.length - (card.protocol === 1 ? 2 : 1)];
    if (!(number < asked.cards)) return;
    this.#report({
      rule: 'connecting gives the card that is in the reader',
      detail: `got card ${number}, though card ${asked.cards} went in before the call`,
    });
  }

  notConnected({ code }: { code: string }, asked: Mark): void {
    const { records, plan } = this.#world;
    if (code !== 'CARD_REMOVED' || plan.route !== 'bluetooth') return;
    if (records.notifications - asked.notifications >= POWER_ON_TRIES) return;
    this.#report({
      rule: 'connecting gives the card that is in the reader',
      detail: 'a notification that raced the power-on made it fail',
    });
  }

  /** The card must have forgotten what this handle told it, as it would a PIN. */
  released(card: Card, how: 'disconnect' | 'close'): void {
    const { records, cycles } = this.#world;
    const origin = this.#origins.get(card);
    const last = records.runs.findLast(({ apdu }) => apdu?.handle === card);
    if (!origin || records.losses > origin.losses || last?.cycle !== cycles) return;
    this.#report({
      rule: 'a card that is let go loses power',
      detail: `${how} resolved, and the card is still in the same power cycle`,
    });
  }

  #report(violation: Violation): void {
    this.#world.note(`VIOLATION ${violation.detail}`);
    this.#world.violations.push(violation);
  }
}

import type { Card } from '@acr3901/reader';
import type { BlindSpot } from './ledger.js';
import type { Breach } from './rules.js';
import type { World } from './world.js';

/** How far the records had got at some moment. */
export interface Mark {
  hits: number;
  lapses: number;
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
    const { ledger, cards } = this.#world;
    const { hits, lapses, notifications } = ledger;
    return { hits: hits.length, lapses, notifications, cards };
  }

  connected(card: Card, asked: Mark): void {
    if (!this.#origins.has(card)) this.#origins.set(card, asked);
    const number = card.atr[card.atr.length - (card.protocol === 1 ? 2 : 1)];
    // Over Bluetooth the stack saves the query, and trusts that no swap is as quick as these.
    if (this.#world.plan.route === 'bluetooth' || !(number < asked.cards)) return;
    this.#breach({
      rule: 'connecting gives the card that is in the reader',
      detail: `got card ${number}, though card ${asked.cards} went in before the call`,
      excuse: this.#hitSince(this.#origins.get(card) ?? asked),
    });
  }

  notConnected({ code }: { code: string }, asked: Mark): void {
    const { ledger, plan } = this.#world;
    if (code !== 'CARD_REMOVED' || plan.route !== 'bluetooth') return;
    if (ledger.notifications - asked.notifications >= POWER_ON_TRIES) return;
    this.#breach({
      rule: 'connecting gives the card that is in the reader',
      detail: 'a notification that crossed the power-on made it fail',
    });
  }

  /** The card must have forgotten what this handle told it, as it would a PIN. */
  released(card: Card, how: 'disconnect' | 'close'): void {
    const { ledger, cycles } = this.#world;
    const origin = this.#origins.get(card);
    const last = ledger.runs.findLast(({ apdu }) => apdu?.handle === card);
    if (!origin || ledger.lapses > origin.lapses || last?.cycle !== cycles) return;
    this.#breach({
      rule: 'a card that is let go loses power',
      detail: `${how} resolved, and the card is still in the same power cycle`,
      excuse: this.#hitSince(origin),
    });
  }

  #hitSince({ hits }: Mark): BlindSpot | undefined {
    return this.#world.ledger.hits[hits];
  }

  #breach(breach: Breach): void {
    this.#world.note(`BREACH ${breach.detail}`);
    this.#world.breaches.push(breach);
  }
}

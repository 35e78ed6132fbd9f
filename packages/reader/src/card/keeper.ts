import { hasCode, type PowerOptions, type Presence } from '@acr3901/types';
import type { Job } from '../calls/job.js';
import { cardRemoved, noCard } from '../errors.js';
import type { Connection } from '../link/connection.js';
import { REMOVAL_GRACE } from '../link/driver.js';
import type { CardNews } from '../link/state.js';
import { after, type Timer } from '../timers.js';
import { SecretSpotter } from './secrets.js';
import type { CardSession } from './session.js';
import { type CardEvent, type CardState, holder, NOTHING_KNOWN, transition } from './state.js';

const POWER_ON_TRIES = 3;

/** Owns the card's state: feeds it what happens, and carries out what follows. */
export class CardKeeper {
  readonly #connection: Connection;
  #state: CardState = NOTHING_KNOWN;
  #checkQueued = false;
  /** Runs while the card is reported out and a power-on has yet to be answered. */
  #grace?: Timer;

  constructor(connection: Connection) {
    this.#connection = connection;
    connection.reportCardNewsTo((news) => this.#hear(news));
  }

  get live(): CardSession | undefined {
    const { power } = this.#state;
    return power.is === 'live' ? power.session : undefined;
  }

  get mayBePowered(): boolean {
    return this.#state.power.is !== 'off';
  }

  /** Whether the card may still be in this power cycle, be it live or not. */
  mayStillHold(session: CardSession): boolean {
    return holder(this.#state.power) === session;
  }

  /** The live session, or else a new one. */
  async connect(job: Job, options: PowerOptions): Promise<CardSession> {
    // The news of a swap may still be on its way.
    if (this.live && !(await this.#connection.driver?.isUpToDate?.())) await this.presence(job);
    return this.live ?? this.powerOn(job, options);
  }

  /** If news crosses the power-on, nobody can tell which came first. So it asks, and starts over. */
  async powerOn(job: Job, options: PowerOptions): Promise<CardSession> {
    for (let tries = 0; tries < POWER_ON_TRIES; tries++) {
      const session = await this.#tryPowerOn(job, options);
      if (session) return session;
      if ((await this.presence(job)) === 'absent') throw noCard();
    }
    throw cardRemoved('unpowered');
  }

  async powerOff(job: Job): Promise<void> {
    this.#apply({ is: 'powerOffSent' });
    await this.#connection.ask(job, (driver, call) => driver.powerOff(call));
    this.#apply({ is: 'poweredOff' });
  }

  async presence(job: Job, prompted = false): Promise<Presence> {
    const asOf = this.#state.changes;
    const presence = await this.#connection.ask(job, (driver, call) => driver.presence(call));
    this.#apply({ is: 'answered', presence, asOf, prompted });
    return presence;
  }

  /** Ends a session that a driver has found to be over. */
  abandon(session: CardSession): void {
    if (this.live === session) this.#apply({ is: 'unpowered' });
  }

  /** Gives undefined if news crossed it. */
  async #tryPowerOn(job: Job, options: PowerOptions): Promise<CardSession | undefined> {
    const asOf = this.#state.changes;
    this.#apply({ is: 'powerOnSent' });
    const [outcome] = await Promise.allSettled([
      this.#connection.ask(job, (driver, call) => driver.powerOn(options, call)),
    ]);
    clearTimeout(this.#grace);
    const { power } = this.#state;
    if (power.is === 'powering' && !power.crossed && outcome.status === 'fulfilled') {
      const session = { ...outcome.value, options, secrets: new SecretSpotter() };
      this.#apply({ is: 'poweredOn', session });
      return session;
    }
    if (power.is === 'powering') this.#apply({ is: 'powerOnFailed' });
    if (power.is === 'powering' && power.crossed) return undefined;
    if (outcome.status === 'fulfilled') throw cardRemoved('unpowered');
    if (hasCode(outcome.reason, 'NO_CARD')) {
      this.#apply({ is: 'answered', presence: 'absent', asOf, prompted: false });
    }
    throw outcome.reason;
  }

  #hear(news: CardNews): void {
    const { queue } = this.#connection;
    if (news.is === 'changed' || news.is === 'maybeRemoved') this.#checkSoon();
    if (news.is === 'removed' || news.is === 'inserted') clearTimeout(this.#grace);
    if (news.is === 'removed') {
      queue.suffer('cardRemoved', cardRemoved('removed'));
      if (this.#state.power.is === 'powering') {
        this.#grace = after(REMOVAL_GRACE, () => queue.suffer('callFailed', noCard()));
      }
    }
    if (news.is === 'sleep' && this.live) queue.suffer('readerSlept', cardRemoved('sleep'));
    this.#apply(news);
  }

  #apply(event: CardEvent): void {
    const { queue, events } = this.#connection;
    const { state, ended, announce } = transition(this.#state, event);
    this.#state = state;
    if (ended) {
      ended.session.endedBy = ended.by;
      queue.suffer('sessionEnded', cardRemoved(ended.by));
    }
    // Last, since a listener may call back in.
    if (announce) events.emit(announce);
  }

  #checkSoon(): void {
    if (this.#checkQueued) return;
    this.#checkQueued = true;
    const check = (job: Job): Promise<Presence> => {
      this.#checkQueued = false;
      return this.presence(job, true);
    };
    this.#connection.runWithoutConnecting('link', {}, check).catch(() => {
      this.#checkQueued = false;
    });
  }
}

import { hasCode, type PowerOptions, type Presence } from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import type { Job } from '../calls/job.js';
import { cardRemoved, noCard } from '../errors.js';
import type { Connection } from '../link/connection.js';
import { REMOVAL_GRACE } from '../link/driver.js';
import type { LinkEvent } from '../link/state.js';
import { Redactor } from './redactor.js';
import type { CardSession } from './session.js';
import {
  type CardEvent,
  type CardState,
  INITIAL_STATE,
  poweredSession,
  transition,
} from './state.js';

const POWER_ON_TRIES = 3;

/** Owns the card's state: feeds it what happens, and carries out what follows. */
export class CardStateMachine {
  readonly #connection: Connection;
  #state: CardState = INITIAL_STATE;
  #checkQueued = false;
  #isAsleep = false;
  /** Runs while the card is reported out and a power-on has yet to be answered. */
  #grace?: Timer;

  constructor(connection: Connection) {
    this.#connection = connection;
    connection.onLinkEvent((event) => this.#onLinkEvent(event));
  }

  get live(): CardSession | undefined {
    const { power } = this.#state;
    return power.kind === 'live' ? power.session : undefined;
  }

  get mayBePowered(): boolean {
    return this.#state.power.kind !== 'off';
  }

  /** Whether the card may still be in this power cycle, be it live or not. */
  mayBePoweredFor(session: CardSession): boolean {
    return poweredSession(this.#state.power) === session;
  }

  /** The live session, or else a new one. */
  async connect(job: Job, options: PowerOptions): Promise<CardSession> {
    // The notification of a swap may be late, or lost.
    const { live } = this;
    const presence = live && (await this.presence(job));
    // A card without an ATR gets power from its first command. With none now, it may be another.
    if (live?.isUsed && presence !== 'powered') this.abandon(live);
    return this.live ?? this.powerOn(job, options);
  }

  /** If a notification races the power-on, their order is unknown. So it asks, and starts over. */
  async powerOn(job: Job, options: PowerOptions): Promise<CardSession> {
    for (let tries = 0; tries < POWER_ON_TRIES; tries++) {
      const session = await this.#tryPowerOn(job, options);
      if (session) return session;
      if ((await this.presence(job)) === 'absent') throw noCard();
    }
    throw cardRemoved('unpowered');
  }

  async powerOff(job: Job): Promise<void> {
    this.#apply({ kind: 'powerOffSent' });
    await this.#connection.callDriver(job, (driver, call) => driver.powerOff(call));
    this.#apply({ kind: 'poweredOff' });
  }

  async presence(job: Job, prompted = false): Promise<Presence> {
    const asOf = this.#state.changes;
    const presence = await this.#connection.callDriver(job, (driver, call) =>
      driver.presence(call),
    );
    this.#apply({ kind: 'answered', presence, asOf, prompted });
    return presence;
  }

  /** Ends a session that a driver has found to be over. */
  abandon(session: CardSession): void {
    if (this.live === session) this.#apply({ kind: 'unpowered' });
  }

  /** Gives undefined if a notification raced it. */
  async #tryPowerOn(job: Job, options: PowerOptions): Promise<CardSession | undefined> {
    const asOf = this.#state.changes;
    this.#apply({ kind: 'powerOnSent' });
    const [outcome] = await Promise.allSettled([
      this.#connection.callDriver(job, (driver, call) => driver.powerOn(options, call)),
    ]);
    clearTimeout(this.#grace);
    const { power } = this.#state;
    if (power.kind === 'powering' && !power.raced && outcome.status === 'fulfilled') {
      const session = { ...outcome.value, options, redactor: new Redactor() };
      this.#apply({ kind: 'poweredOn', session });
      return session;
    }
    if (power.kind === 'powering') this.#apply({ kind: 'powerOnFailed' });
    if (power.kind === 'powering' && power.raced) return undefined;
    if (outcome.status === 'fulfilled') throw cardRemoved('unpowered');
    if (hasCode(outcome.reason, 'NO_CARD')) {
      this.#apply({ kind: 'answered', presence: 'absent', asOf, prompted: false });
    }
    throw outcome.reason;
  }

  #onLinkEvent(event: LinkEvent): void {
    const { queue } = this.#connection;
    if (event.kind === 'changed' || event.kind === 'maybeRemoved') this.#checkSoon();
    if (event.kind === 'removed' || event.kind === 'inserted') clearTimeout(this.#grace);
    if (event.kind === 'removed') {
      queue.rejectAffected('cardRemoved', cardRemoved('removed'));
      if (this.#state.power.kind === 'powering') {
        this.#grace = startTimer(REMOVAL_GRACE, () => queue.rejectAffected('callFailed', noCard()));
      }
    }
    if (event.kind === 'sleep' && this.live)
      queue.rejectAffected('readerSlept', cardRemoved('sleep'));
    this.#apply(event);
  }

  #apply(event: CardEvent): void {
    const { queue, events } = this.#connection;
    const { state, ended, emit } = transition(this.#state, event);
    const wasAsleep = this.#isAsleep;
    this.#state = state;
    this.#isAsleep = event.kind === 'sleep';
    if (ended) {
      ended.session.endedBy = ended.by;
      queue.rejectAffected('sessionEnded', cardRemoved(ended.by));
    }
    // Last, since a listener may call back in.
    if (wasAsleep && event.kind !== 'sleep' && event.kind !== 'linkLost') events.emit('wake');
    if (emit) events.emit(emit);
  }

  #checkSoon(): void {
    if (this.#checkQueued) return;
    this.#checkQueued = true;
    const check = (job: Job): Promise<Presence> => {
      this.#checkQueued = false;
      return this.presence(job, true);
    };
    this.#connection.runWithoutConnecting('link', {}, check).catch((error) => {
      this.#checkQueued = false;
      if (error.reason === 'transaction-abandoned') this.#checkSoon();
    });
  }
}

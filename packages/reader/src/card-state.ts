import type { PowerOptions, Presence, SlotEvent } from '@acr3901/types';
import type { Card } from './card.js';
import type { Caller, Connection } from './connection.js';
import { cardRemoved, hasCode, noCard } from './errors.js';
import type { Job } from './queue.js';
import { SecretSpotter } from './secrets.js';

/** One power cycle of one card. */
export interface CardSession {
  readonly atr: Uint8Array;
  protocol?: number;
  readonly options: PowerOptions;
  readonly secrets: SecretSpotter;
  card?: Card;
  /** Why it has ended. */
  why?: string;
}

/** What is known of the card: whether one is in, and which session is live. */
export class CardState {
  live?: CardSession;
  /** Whether a card that was powered may still be, even if its session has been given up. */
  powered?: boolean;
  readonly #connection: Connection;
  #present?: boolean;
  /** Set when a link ends: the card may change unseen. */
  #stale?: boolean;
  /** Counts insertions and removals, which outdate an answer that is on its way. */
  #changes = 0;
  #poweringOn?: Job;
  /** Counts lost sessions, so that a power-on can tell whether its card went meanwhile. */
  #losses = 0;
  #checkQueued?: boolean;

  constructor(connection: Connection) {
    this.#connection = connection;
    connection.onEvent = (event) => this.#handle(event);
  }

  async powerOn(call: Caller, job: Job, options: PowerOptions): Promise<CardSession> {
    const losses = this.#losses;
    const changes = this.#changes;
    this.#poweringOn = job;
    try {
      const { atr, protocol } = await call((slot, timer) => slot.powerOn(options, timer));
      if (losses !== this.#losses) throw cardRemoved({}, 'unpowered');
      const session = { atr: new Uint8Array(atr), protocol, options, secrets: new SecretSpotter() };
      this.live = session;
      this.powered = true;
      this.#observe(true);
      return session;
    } catch (error) {
      if (hasCode(error, 'NO_CARD') && changes === this.#changes) this.#observe(false);
      throw error;
    } finally {
      this.#poweringOn = undefined;
    }
  }

  async powerOff(call: Caller): Promise<void> {
    this.drop();
    await call((slot, timer) => slot.powerOff(timer));
    this.powered = false;
  }

  async presence(call: Caller, changed = false): Promise<Presence> {
    const changes = this.#changes;
    const presence = await call((slot, timer) => slot.presence(timer));
    // A reader may not count a memory card as powered.
    if (presence === 'absent' || (presence === 'present' && !this.live?.options.memoryCard))
      this.drop();
    if (changes === this.#changes) this.#observe(presence !== 'absent', changed);
    return presence;
  }

  /** Ends the live session and the calls queued for it. The running call settles by itself. */
  drop(why = 'unpowered'): void {
    if (this.live) this.live.why = why;
    this.live = undefined;
    this.#losses++;
    this.#connection.queue.end(cardRemoved({}, why), (job, running) => job.needsCard && !running);
  }

  #handle(event: SlotEvent | 'link lost'): void {
    const { queue, events } = this.#connection;
    const removed = event === 'removed';
    if (event === 'changed') {
      this.#check();
      return;
    }
    if (removed || event === 'sleep') queue.end(cardRemoved({}, event), (job) => job.needsCard);
    if (removed) this.#poweringOn?.end(noCard());
    if (event !== 'inserted') this.drop(event);
    if (removed || event === 'inserted') {
      this.#changes++;
      this.#observe(!removed, true);
    }
    if (event === 'sleep') events.emit('sleep');
    if (event === 'link lost') this.#stale = true;
    if (event !== 'unpowered' && !this.live) this.powered = false;
  }

  #check(): void {
    if (this.#checkQueued) return;
    this.#checkQueued = true;
    const check = (call: Caller): Promise<Presence> => {
      this.#checkQueued = false;
      return this.presence(call, true);
    };
    this.#connection.run({}, check).catch(() => {
      this.#checkQueued = false;
    });
  }

  /** The first look at the slot is no change, unless the reader said that there was one. */
  #observe(present: boolean, changed = false): void {
    const known = changed ? (this.#stale ? !present : this.#present) : (this.#present ?? present);
    this.#present = present;
    this.#stale = false;
    if (present !== known) this.#connection.events.emit(present ? 'cardInserted' : 'cardRemoved');
  }
}

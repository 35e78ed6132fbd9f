import type { Acr3901Error, CallOptions } from '@acr3901/types';
import type { Need } from '../calls/fates.js';
import { Job } from '../calls/job.js';
import { Queue } from '../calls/queue.js';
import { type Expiry, ReplyTimer } from '../calls/reply-timer.js';
import { disconnected, ignore, linkFailure, wrap } from '../errors.js';
import { Events } from '../events.js';
import { bestEffort } from '../timers.js';
import type { Secrecy } from '../trace.js';
import type { Connector, Driver, DriverCall, DriverListener } from './driver.js';
import { anotherReader, noReply, readerClosed, reconnectionOff } from './errors.js';
import type { Settings } from './settings.js';
import type { CardNews, Link } from './state.js';

export interface TimedCall extends DriverCall {
  readonly timer: ReplyTimer;
}

export type Operation<Result> = (driver: Driver, call: TimedCall) => Promise<Result>;

const CLOSE_TIME = 3000;
const FAREWELL_TIME = 1000;

const release = (driver: Driver): Promise<void> => bestEffort(() => driver.close(), CLOSE_TIME);

/** Owns the link: makes it, times each call on it, and decides what its failures do to the queue. */
export class Connection {
  readonly queue = new Queue();
  readonly events = new Events();
  readonly settings: Settings;
  readonly #connector: Connector;
  #link: Link = { is: 'down' };
  /** Of the reader that was opened. No other is ever shown the key. */
  #id?: string;
  /** Resolves once the last link has been let go. */
  #released: Promise<void> = Promise.resolve();
  /** Set while a reply is due: fails the driver call that waits for it. */
  #interrupt?: (error: unknown) => void;
  #tell: (news: CardNews) => void = ignore;

  constructor(connector: Connector, settings: Settings) {
    this.#connector = connector;
    this.settings = settings;
  }

  /** The driver, while its link is up. */
  get driver(): Driver | undefined {
    return this.#link.is === 'up' ? this.#link.driver : undefined;
  }

  reportCardNewsTo(listener: (news: CardNews) => void): void {
    this.#tell = listener;
  }

  throwIfClosed(): void {
    if (this.#link.is === 'closed') throw this.#link.error;
  }

  /** Queues a call. If the link is down when its turn comes, it connects first. */
  run<Result>(options: CallOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
    return this.runWithoutConnecting('link', options, async (job) => {
      if (!this.driver) await this.#connect(job);
      return work(job);
    });
  }

  async runWithoutConnecting<Result>(
    need: Need,
    { signal, timeout }: CallOptions,
    work: (job: Job) => Promise<Result>,
  ): Promise<Result> {
    this.throwIfClosed();
    const job = new Job<Result>({ need, signal, timeout: timeout ?? this.settings.timeout });
    return this.queue.add(job, work);
  }

  /** Makes one timed call to the driver. It is the only way there, and is shut to a job that is cut. */
  async ask<Result>(
    job: Job,
    operation: Operation<Result>,
    secrecy: Secrecy = 'public',
  ): Promise<Result> {
    const { driver } = this;
    job.throwIfCut();
    if (!driver) throw disconnected();
    try {
      return await this.#timed(job.timeout, secrecy, (call) => operation(driver, call));
    } catch (error) {
      throw linkFailure(error);
    }
  }

  /** Gives up the link of `driver`, unless it is gone already. */
  drop(driver: Driver, cause: unknown, fault?: Acr3901Error): void {
    if (!this.#isCurrent(driver)) return;
    this.#lose(this.driver ? 'linkDropped' : 'callFailed', disconnected(cause), fault);
  }

  /** Ends every call at once. `farewell` gets a moment on the link first, unless a reply is due. */
  close(farewell?: (driver: Driver, call: DriverCall) => Promise<void>): Promise<void> {
    if (this.#link.is === 'closed') return this.#released;
    const error = readerClosed();
    const idle = this.#interrupt ? undefined : this.driver;
    const { timeout, traces } = this.settings;
    const call = { timer: { restartTimer: ignore }, trace: traces.public };
    // Put off, so that no trace listener runs before the link counts as closed.
    const lastWord =
      idle && farewell
        ? Promise.resolve().then(() =>
            bestEffort(() => farewell(idle, call), Math.min(timeout, FAREWELL_TIME)),
          )
        : undefined;
    this.#leave({ is: 'closed', error }, error, lastWord);
    this.queue.suffer('closed', error);
    this.#tell({ is: 'linkLost' });
    return this.#released;
  }

  async #connect(job: Job): Promise<void> {
    const again = this.#id !== undefined;
    if (again && !this.settings.reconnect) throw reconnectionOff();
    const cancel = new AbortController();
    this.#link = { is: 'connecting', cancel };
    job.cancelWith((reason) => {
      // Cutting a handshake short would leave the key in doubt, and the Reader of no more use.
      if (!again || this.#link.is === 'connecting') this.#goDown(reason);
    });
    try {
      const driver = await this.#timed(job.timeout, 'public', () => this.#reach(job, cancel));
      if (!this.#isCurrent(driver)) throw disconnected();
      const listener = this.#listenerFor(driver);
      const presence = await this.#timed(job.timeout, 'public', (call) =>
        driver.start(listener, call),
      );
      if (!this.#isCurrent(driver)) throw disconnected();
      this.#link = { is: 'up', driver };
      this.#id = driver.id;
      job.cancelWith(undefined);
      if (presence) this.#tell({ is: 'foundAtStart', presence });
    } catch (error) {
      this.#goDown(disconnected(error));
      throw error;
    }
    if (again && this.driver) this.events.emit('reconnected');
  }

  async #reach(job: Job, cancel: AbortController): Promise<Driver> {
    await this.#released;
    job.throwIfCut();
    const options = { signal: cancel.signal, timeout: job.timeout };
    const driver = await this.#connector(options, this.settings.traces).catch((error) => {
      throw wrap(error, 'UNAVAILABLE', 'Could not connect to the reader');
    });
    // An endpoint may overlook an abort, and give a link that nobody waits for.
    if (job.isCut || driver.id !== (this.#id ?? driver.id)) {
      await release(driver);
      job.throwIfCut();
      throw anotherReader();
    }
    this.#link = { is: 'starting', cancel, driver };
    return driver;
  }

  #listenerFor(driver: Driver): DriverListener {
    return {
      card: (event) => this.#isCurrent(driver) && this.#tell({ is: event }),
      ended: (cause, fault) => this.drop(driver, cause, fault),
    };
  }

  #isCurrent(driver: Driver): boolean {
    return 'driver' in this.#link && this.#link.driver === driver;
  }

  /** Settles even if the operation never does, so that no link can stall the queue. */
  #timed<Result>(
    timeout: number,
    secrecy: Secrecy,
    operation: (call: TimedCall) => Promise<Result>,
  ): Promise<Result> {
    const { commandLimit, traces } = this.settings;
    return new Promise((resolve, reject) => {
      const timer = new ReplyTimer(timeout, commandLimit, (expiry) => this.#expire(expiry));
      const finish = (): void => {
        timer.stop();
        if (this.#interrupt === fail) this.#interrupt = undefined;
      };
      const fail = (error: unknown): void => {
        finish();
        reject(error);
      };
      this.#interrupt = fail;
      try {
        Promise.resolve(operation({ timer, trace: traces[secrecy] })).then((result) => {
          finish();
          resolve(result);
        }, fail);
      } catch (error) {
        fail(error);
      }
    });
  }

  #expire(expiry: Expiry): void {
    const link = this.#link;
    const error = noReply(expiry, 'driver' in link ? link.driver.explainSilence?.() : undefined);
    const lateReply = this.driver?.policies.lateReply;
    if (lateReply?.is === 'recognised') {
      this.queue.suffer('callFailed', error);
      this.#interrupt?.(error);
      lateReply.abandon();
      this.#tell({ is: 'unpowered' });
      return;
    }
    // Calls are not failed for the sake of a reply that was only being drained.
    const awaited = link.is === 'up' && !this.queue.running?.isCut;
    this.#lose(awaited ? 'linkDropped' : 'callFailed', disconnected(error), error);
  }

  #lose(upset: 'linkDropped' | 'callFailed', error: Acr3901Error, fault?: Acr3901Error): void {
    const wasUp = this.#link.is === 'up';
    this.queue.suffer(upset, error, fault);
    this.#goDown(error);
    if (wasUp) this.events.emit('disconnected', error);
  }

  #goDown(error: Acr3901Error): void {
    if (this.#link.is === 'down' || this.#link.is === 'closed') return;
    this.#leave({ is: 'down' }, error);
    this.#tell({ is: 'linkLost' });
  }

  /** Moves on to a state without a link, and lets go of all that the last state held. */
  #leave(next: Link, error: Acr3901Error, lastWord?: Promise<void>): void {
    const link = this.#link;
    this.#link = next;
    this.#interrupt?.(error);
    if ('cancel' in link) link.cancel.abort(error);
    if ('driver' in link) {
      this.#released = lastWord?.then(() => release(link.driver)) ?? release(link.driver);
    }
  }
}

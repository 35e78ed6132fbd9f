import { type Acr3901Error, type CallOptions, hasCode } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { Job } from '../calls/job.js';
import { Queue } from '../calls/queue.js';
import type { Requirement } from '../calls/rejection.js';
import { type Expiry, ReplyTimer } from '../calls/reply-timer.js';
import { disconnected, ignore, linkFailure, withCause, wrap } from '../errors.js';
import { Events } from '../events.js';
import type { Secrecy } from '../trace.js';
import type { Connector, Driver, DriverCall, DriverListener, TimedCall } from './driver.js';
import { anotherReader, noReply, readerClosed, reconnectionOff } from './errors.js';
import type { Settings } from './settings.js';
import type { LinkEvent, LinkState } from './state.js';

export type Operation<Result> = (driver: Driver, call: TimedCall) => Promise<Result>;

const START_TRIES = 3;
const CLOSE_TIME = 3000;
const BEFORE_CLOSE_TIME = 1000;

/** Waits for `work`, but no longer than `timeout`, and ignores its failure. */
const bestEffort = (work: () => Promise<unknown>, timeout: number): Promise<void> =>
  wait((async () => work())(), 'Closing', { timeout }).then(ignore, ignore);

const release = (driver: Driver): Promise<void> => bestEffort(() => driver.close(), CLOSE_TIME);

/** Owns the link: makes it, times each call on it, and decides what its failures do to the queue. */
export class Connection {
  readonly queue = new Queue();
  readonly events = new Events();
  readonly settings: Settings;
  readonly #connector: Connector;
  #link: LinkState = { kind: 'down' };
  /** Of the reader that was opened. No other is ever shown the key. */
  #id?: string;
  /** Resolves once the last link has been let go. */
  #released: Promise<void>;
  /** Set while a reply is due: fails the driver call that waits for it. */
  #failPending?: (error: unknown) => void;
  #linkListener: (event: LinkEvent) => void = ignore;

  constructor(
    connector: Connector,
    settings: Settings,
    released: Promise<void> = Promise.resolve(),
  ) {
    this.#connector = connector;
    this.#released = released;
    this.settings = settings;
  }

  /** The driver, while its link is up. */
  get driver(): Driver | undefined {
    return this.#link.kind === 'up' ? this.#link.driver : undefined;
  }

  get isReplyDue(): boolean {
    return this.#failPending !== undefined;
  }

  onLinkEvent(listener: (event: LinkEvent) => void): void {
    this.#linkListener = listener;
  }

  throwIfClosed(): void {
    if (this.#link.kind === 'closed') throw this.#link.error;
  }

  /** Queues a call. If the link is down when its turn comes, it connects first. */
  run<Result>(options: CallOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
    return this.runWithoutConnecting('link', options, async (job) => {
      if (!this.driver) await this.#connect(job);
      return work(job);
    });
  }

  async runWithoutConnecting<Result>(
    requires: Requirement,
    { signal, timeout }: CallOptions,
    work: (job: Job) => Promise<Result>,
  ): Promise<Result> {
    this.throwIfClosed();
    const job = new Job<Result>({ requires, signal, timeout: timeout ?? this.settings.timeout });
    return this.queue.add(job, work);
  }

  /** Makes one timed call to the driver. It is the only way there, and a cancelled job has none. */
  async callDriver<Result>(
    job: Job,
    operation: Operation<Result>,
    secrecy: Secrecy = 'public',
  ): Promise<Result> {
    const { driver } = this;
    job.throwIfCancelled();
    if (!driver) throw disconnected();
    try {
      return await this.#withReplyTimer(job.timeout, secrecy, (call) => operation(driver, call));
    } catch (error) {
      throw withCause(linkFailure(error), driver.cardError?.());
    }
  }

  /** Gives up the link of `driver`, unless it is gone already. */
  drop(driver: Driver, cause: unknown, fault?: Acr3901Error): void {
    if (!this.#isCurrent(driver)) return;
    // The call that is connecting may try again.
    if (driver.isKeyUnused && !fault) this.#goDown(disconnected(cause));
    else this.#failLink(this.driver ? 'linkDropped' : 'callFailed', disconnected(cause), fault);
  }

  /**
   * Ends every call at once. Before the link goes, a proof that is out gets its verdict, or else
   * `beforeClose` gets a moment, unless a reply is due.
   */
  close(beforeClose?: (driver: Driver, call: DriverCall) => Promise<void>): Promise<void> {
    if (this.#link.kind === 'closed') return this.#released;
    const error = readerClosed();
    const idle = this.#failPending ? undefined : this.driver;
    const { timeout, traces } = this.settings;
    const call = { timer: { restartTimer: ignore }, trace: traces.public };
    // Put off, so that no trace listener runs before the link counts as closed.
    let beforeRelease =
      idle && beforeClose
        ? Promise.resolve().then(() =>
            bestEffort(() => beforeClose(idle, call), Math.min(timeout, BEFORE_CLOSE_TIME)),
          )
        : undefined;
    const verdict = 'driver' in this.#link ? this.#link.driver.pendingVerdict : undefined;
    if (verdict) beforeRelease = bestEffort(() => verdict, timeout);
    this.#releaseLink({ kind: 'closed', error }, error, beforeRelease);
    this.queue.rejectAffected('closed', error);
    this.#linkListener({ kind: 'linkLost' });
    this.events.emit('closed');
    return this.#released;
  }

  /** Some stacks drop a link in its first moments. Another try costs nothing until the key is used. */
  async #connect(job: Job): Promise<void> {
    const isReconnecting = this.#id !== undefined;
    if (isReconnecting && !this.settings.reconnect) throw reconnectionOff();
    job.onCancel((reason) => {
      // A handshake goes on if the link can serve the next call, or if its verdict is due.
      const link = this.#link;
      const keepsHandshake =
        link.kind === 'starting' && (isReconnecting || link.driver.pendingVerdict);
      if (!keepsHandshake) this.#goDown(reason);
    });
    for (let tries = 1; ; tries++) {
      const cancel = new AbortController();
      let driver: Driver | undefined;
      job.throwIfCancelled();
      this.#link = { kind: 'connecting', cancel };
      try {
        driver = await this.#withReplyTimer(job.timeout, 'public', () =>
          this.#openLink(job, cancel),
        );
        return await this.#start(job, driver);
      } catch (error) {
        this.#goDown(disconnected(error));
        if (!hasCode(error, 'DISCONNECTED') || !driver?.isKeyUnused) throw error;
        if (error.reason || tries === START_TRIES) job.cancel(error);
      }
    }
  }

  async #start(job: Job, driver: Driver): Promise<void> {
    const isReconnecting = this.#id !== undefined;
    const listener = this.#listenerFor(driver);
    if (!this.#isCurrent(driver)) throw disconnected();
    const presence = await this.#withReplyTimer(job.timeout, 'public', (call) =>
      driver.start(listener, call),
    );
    if (!this.#isCurrent(driver)) throw disconnected();
    this.#link = { kind: 'up', driver };
    this.#id = driver.id;
    job.onCancel(undefined);
    if (presence) this.#linkListener({ kind: 'initialPresence', presence });
    if (isReconnecting && this.driver) this.events.emit('reconnected');
  }

  async #openLink(job: Job, cancel: AbortController): Promise<Driver> {
    await this.#released;
    job.throwIfCancelled();
    const options = { signal: cancel.signal, timeout: job.timeout };
    const driver = await this.#connector(options, this.settings.traces).catch((error) => {
      throw wrap(error, 'UNAVAILABLE', 'Could not connect to the reader');
    });
    // An endpoint may overlook an abort, and give a link that nobody waits for.
    if (job.isCancelled || driver.id !== (this.#id ?? driver.id)) {
      await release(driver);
      job.throwIfCancelled();
      throw anotherReader();
    }
    this.#link = { kind: 'starting', cancel, driver };
    return driver;
  }

  #listenerFor(driver: Driver): DriverListener {
    return {
      card: (event) => this.#isCurrent(driver) && this.#linkListener({ kind: event }),
      ended: (cause, fault) => this.drop(driver, cause, fault),
    };
  }

  #isCurrent(driver: Driver): boolean {
    return 'driver' in this.#link && this.#link.driver === driver;
  }

  /** Settles even if the operation never does, so that no link can stall the queue. */
  #withReplyTimer<Result>(
    timeout: number,
    secrecy: Secrecy,
    operation: (call: TimedCall) => Promise<Result>,
  ): Promise<Result> {
    const { commandLimit, traces } = this.settings;
    return new Promise((resolve, reject) => {
      const timer = new ReplyTimer(timeout, commandLimit, (expiry) => this.#expire(expiry));
      const finish = (): void => {
        timer.stop();
        if (this.#failPending === fail) this.#failPending = undefined;
      };
      const fail = (error: unknown): void => {
        finish();
        reject(error);
      };
      this.#failPending = fail;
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
    if (lateReply?.kind === 'recognised') {
      this.queue.rejectAffected('callFailed', error);
      this.#failPending?.(error);
      lateReply.abandon();
      this.#linkListener({ kind: 'unpowered' });
      return;
    }
    // Calls are not failed for the sake of a reply that was only being drained.
    const awaited = link.kind === 'up' && !this.queue.running?.isCancelled;
    this.#failLink(awaited ? 'linkDropped' : 'callFailed', disconnected(error), error);
  }

  #failLink(
    failure: 'linkDropped' | 'callFailed',
    error: Acr3901Error,
    fault?: Acr3901Error,
  ): void {
    const wasUp = this.#link.kind === 'up';
    this.queue.rejectAffected(failure, error, fault);
    this.#goDown(error);
    if (wasUp) this.events.emit('disconnected', error);
  }

  #goDown(error: Acr3901Error): void {
    if (this.#link.kind === 'down' || this.#link.kind === 'closed') return;
    this.#releaseLink({ kind: 'down' }, error);
    this.#linkListener({ kind: 'linkLost' });
  }

  /** Moves on to a state without a link, and lets go of all that the last state held. */
  #releaseLink(next: LinkState, error: Acr3901Error, beforeRelease?: Promise<void>): void {
    const link = this.#link;
    this.#link = next;
    this.#failPending?.(error);
    if ('cancel' in link) link.cancel.abort(error);
    if ('driver' in link) {
      this.#released = beforeRelease?.then(() => release(link.driver)) ?? release(link.driver);
    }
  }
}

import { decodeBattery } from '@acr3901/ccid';
import { Acr3901Error, type CallOptions, type SlotCall, type SlotEvent } from '@acr3901/types';
import { disconnected, ignore, Verbatim, wrap } from './errors.js';
import { Events } from './events.js';
import type { ReaderOptions } from './options.js';
import { Job, Queue } from './queue.js';
import type { ReaderSlot } from './reader-slot.js';
import { after, bestEffort, checkDuration } from './timers.js';
import { Tracer } from './trace.js';

export type Connector = (options: Required<CallOptions>, tracer: Tracer) => Promise<ReaderSlot>;

/** Makes one timed call to the slot on behalf of a job. */
export type Caller = <Result>(
  operation: (slot: ReaderSlot, call: SlotCall) => Promise<Result>,
) => Promise<Result>;

const CLOSE_TIME = 3000;

/** The state of the link: the queue, the reply timer, and connecting again after a loss. */
export class Connection {
  readonly queue = new Queue();
  /** Calls that wait outside the queue, and end with the link. */
  readonly waiters = new Set<Job>();
  readonly events = new Events();
  readonly tracer: Tracer;
  readonly timeout: number;
  readonly chosenTimeout?: number;
  readonly commandLimit: number;

  /** Set by `close`. */
  closedError?: Acr3901Error;
  /** Also told `link lost` when a link ends, and `unpowered` after a time-out that the link survives. */
  onEvent: (event: SlotEvent | 'link lost') => void = ignore;

  readonly #connector: Connector;
  readonly #reconnect: boolean;
  #slot?: ReaderSlot;
  /** Of the reader first connected to. */
  #id?: string;
  #ready?: boolean;
  #watchingBattery?: boolean;
  #closing: Promise<void> = Promise.resolve();
  #interrupt?: (error: Acr3901Error) => void;

  constructor(connector: Connector, options: ReaderOptions) {
    this.#connector = connector;
    this.#reconnect = options.reconnect ?? true;
    this.chosenTimeout = options.timeout;
    this.timeout = checkDuration('timeout', options.timeout ?? 30_000);
    this.commandLimit = checkDuration('commandLimit', options.commandLimit ?? 600_000);
    this.tracer = new Tracer(options.trace, options.traceSecrets);
  }

  /** The slot, while its link is up. */
  get slot(): ReaderSlot | undefined {
    return this.#ready ? this.#slot : undefined;
  }

  /** Queues a call of the `Reader`, connecting first if the link is down. */
  async run<Result>(
    options: CallOptions,
    work: (call: Caller, job: Job) => Promise<Result>,
  ): Promise<Result> {
    const timeout = checkDuration('timeout', options.timeout ?? this.timeout);
    if (this.closedError) throw this.closedError;
    return this.queue.add(new Job<Result>(options.signal), async (job) => {
      if (!this.#ready) await this.#connect(job, timeout);
      return work(this.caller(timeout, job), job);
    });
  }

  /** Without a job, the calls go ahead even after an abort, as clean-up must. */
  caller(timeout: number, job?: Job): Caller {
    return async (operation) => {
      const { slot } = this;
      if (job?.error || !slot) throw job?.error ?? disconnected();
      return this.#timed(timeout, (call) => operation(slot, call));
    };
  }

  /** Subscribing costs a round trip, so it waits for a listener. */
  watchBattery(): void {
    const gatt = this.slot?.gatt;
    if (!gatt || this.#watchingBattery || !this.events.has('battery')) return;
    this.#watchingBattery = true;
    const listener = (value: Uint8Array): void => {
      if (value.length === 0 || gatt !== this.slot?.gatt) return;
      this.tracer.emit('status', 'in', 'battery', value, value);
      this.events.emit('battery', decodeBattery(value));
    };
    gatt.subscribe('battery', listener).catch(() => {
      this.#watchingBattery = false;
    });
  }

  /** Ends every call at once. `farewell` gets a moment on the link first, unless a reply is due. */
  async close(farewell?: (slot: ReaderSlot) => Promise<void>): Promise<void> {
    if (!this.closedError) {
      const slot = this.#interrupt ? undefined : this.slot;
      this.closedError = new Acr3901Error('DISCONNECTED', 'The reader was closed. Open it again.');
      this.#endAll(this.closedError);
      this.#detach(this.closedError, slot && farewell && (() => farewell(slot)));
    }
    await this.#closing;
  }

  async #connect(job: Job, timeout: number): Promise<void> {
    const again = this.#id !== undefined;
    if (again && !this.#reconnect) throw disconnected();
    const cancel = new AbortController();
    job.onEnd = (error) => {
      cancel.abort(error);
      this.#detach(error);
    };
    try {
      await this.#timed(timeout, async (call) => {
        await this.#closing;
        if (job.error) throw job.error;
        const slot = await this.#connector({ signal: cancel.signal, timeout }, this.tracer).catch(
          (error) => {
            throw wrap(error, 'UNAVAILABLE', 'Could not connect to the reader');
          },
        );
        if (job.error || (again && slot.id !== this.#id)) {
          await bestEffort(() => slot.close(), CLOSE_TIME);
          throw new Acr3901Error('NOT_FOUND', 'Another reader answered. Open it again.');
        }
        this.#slot = slot;
        // Cutting a handshake short would leave the key in doubt, and the Reader of no more use.
        if (again) job.onEnd = undefined;
        slot.closed.then((cause) => slot === this.#slot && this.lose(slot.fault, cause));
        slot.subscribe((event) => slot === this.#slot && this.onEvent(event));
        call.restartTimer();
        await slot.start?.(call);
      });
    } catch (error) {
      this.#detach(disconnected(error));
      throw error;
    } finally {
      job.onEnd = undefined;
    }
    if (!this.#slot) throw disconnected();
    this.#ready = true;
    this.#id = this.#slot.id;
    this.watchBattery();
    if (again) this.events.emit('reconnected');
  }

  /** Settles even if the operation never does, so that no link can stall the queue. */
  #timed<Result>(timeout: number, operation: (call: SlotCall) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const deadline = performance.now() + this.commandLimit;
      let timer: ReturnType<typeof after> | undefined;
      let freshUntil = 0;
      const finish =
        <Value>(settle: (value: Value) => void) =>
        (value: Value): void => {
          clearTimeout(timer);
          if (this.#interrupt === interrupt) this.#interrupt = undefined;
          settle(value);
        };
      const interrupt = finish(reject);
      const restartTimer = (multiplier?: number): void => {
        const now = performance.now();
        // A burst of packets needs only one restart.
        if (this.#interrupt !== interrupt || (multiplier === undefined && now < freshUntil)) return;
        freshUntil = multiplier === undefined ? now + 1 : 0;
        clearTimeout(timer);
        const wanted = timeout * (multiplier || 1);
        const wait = multiplier === undefined ? wanted : Math.min(wanted, deadline - now);
        const expire = (): void => this.#expire(wait < wanted ? this.commandLimit : wanted);
        if (wait > 0) timer = after(wait, expire);
        else expire();
      };
      this.#interrupt = interrupt;
      this.tracer.secret = false;
      restartTimer();
      (async () => operation({ restartTimer }))().then(finish(resolve), (error) =>
        interrupt(
          error instanceof Verbatim ? error.error : wrap(error, 'DISCONNECTED', 'The link failed'),
        ),
      );
    });
  }

  #expire(ms: number): void {
    const error = new Acr3901Error(
      'TIMEOUT',
      `No answer within ${ms} ms. Check the reader, or allow a longer timeout.`,
    );
    if (this.slot?.abandon) {
      this.queue.end(error, (_, running) => running);
      this.#interrupt?.(error);
      this.slot.abandon();
      this.onEvent('unpowered');
    } else this.lose(error, error, this.queue.running?.error);
  }

  /** The running call gets `fault`, if there is one, and all others DISCONNECTED. */
  lose(fault: Acr3901Error | undefined, cause: unknown, drained?: unknown): void {
    const error = disconnected(cause);
    const wasReady = this.#ready;
    this.queue.end(fault ?? error, (_, running) => running);
    // Calls behind a failed connection attempt or a drain that timed out get their own answer.
    if (wasReady && !drained) this.#endAll(error);
    this.#detach(error);
    if (wasReady) this.events.emit('disconnected', error);
  }

  #endAll(error: Acr3901Error): void {
    this.queue.end(error);
    for (const waiter of this.waiters) waiter.end(error);
  }

  #detach(error: Acr3901Error, farewell?: () => Promise<void>): void {
    const slot = this.#slot;
    this.#slot = undefined;
    this.#ready = this.#watchingBattery = false;
    this.#interrupt?.(error);
    this.onEvent('link lost');
    if (!slot) return;
    const close = (): Promise<void> => bestEffort(() => slot.close(), CLOSE_TIME);
    this.#closing = farewell
      ? bestEffort(farewell, Math.min(this.timeout, 1000)).then(close)
      : close();
  }
}

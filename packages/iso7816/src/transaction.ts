import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import { startTimer, type Timer } from '@acr3901-internal/async/timers';
import { BareChannel, LONGEST_COMMAND } from './bare-channel.js';
import { checkChannel } from './channel.js';
import { abandonedAhead, aborted, Lock, USE_THE_CHANNEL } from './lock.js';

type Work<Result> = (channel: ApduChannel) => Promise<Result>;
type Target = Pick<ApduChannel, 'exchange' | 'transaction'>;

const over = (): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', 'This transaction is over, so nothing was sent.', {
    remedy: 'Await every call on its channel before the work returns.',
  });

/** Lends a channel to one piece of work, and takes it back at the end. */
class Transaction {
  readonly channel: ApduChannel;
  /** Orders the calls on the channel that is lent. */
  readonly #lock = new Lock();
  readonly #options: ExchangeOptions;
  readonly #parent?: Transaction;
  /** Where the commands go. */
  #target: Target;
  #hasSent = false;
  #isSending = false;
  /** Resolves once the latest exchange has settled. */
  #quiet: Promise<unknown> = Promise.resolve();
  /** Those of the channels around this one, the nearest first. */
  #outerLocks: Lock[] = [];
  #isOver = false;
  #onIdle?: () => void;

  constructor(
    facts: Pick<ApduChannel, 'atr' | 'protocol' | 'readSize'>,
    target: Target,
    options: ExchangeOptions,
    parent?: Transaction,
  ) {
    const { atr, protocol, readSize } = facts;
    this.#target = target;
    this.#options = options;
    this.#parent = parent;
    this.channel = {
      atr,
      protocol,
      readSize,
      exchange: async (command, own) => {
        const merged = this.#inherit(own);
        const release = await this.#lock.acquire(merged.signal);
        return this.#send(this.#target, command, merged).finally(release);
      },
      transaction: (work, own) => this.#nest(work, this.#inherit(own)),
    };
  }

  /** Runs `work`, and then waits for the exchange under way. Those that are queued are not sent. */
  async run<Result>(work: Work<Result>): Promise<Result> {
    try {
      this.#checkMaySend(this.#options.signal);
      return await work(this.channel);
    } finally {
      this.end();
      await this.#quiet;
    }
  }

  /** Runs `work` under the first of `locks`. An abort rejects at once, but the lock stays until the channel is quiet. */
  async hold<Result>(locks: Lock[], work: Work<Result>, stallLimit?: number): Promise<Result> {
    const { signal } = this.#options;
    this.#outerLocks = locks;
    const release = await locks[0].acquire(signal);
    let stall: Timer | undefined;
    let onAbort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        const abandon = (error: Acr3901Error): void => {
          if (!this.#isSending)
            for (const lock of locks) lock.rejectWaiting(() => abandonedAhead(error));
          this.end();
          reject(error);
        };
        this.#onIdle = () => {
          if (stallLimit === undefined) return;
          clearTimeout(stall);
          stall = startTimer(
            stallLimit,
            () => this.#isSending || abandon(this.#stalled(stallLimit)),
          );
        };
        this.#onIdle();
        onAbort = () => signal && abandon(aborted(signal, this.#hasSent));
        signal?.addEventListener('abort', onAbort);
        this.run(work).then(resolve, reject);
      });
    } finally {
      clearTimeout(stall);
      signal?.removeEventListener('abort', onAbort);
      this.#quiet.then(release);
    }
  }

  end(): void {
    const { signal } = this.#options;
    this.#isOver = true;
    this.#onIdle = undefined;
    this.#lock.rejectWaiting(() => (signal?.aborted ? aborted(signal, false) : over()));
  }

  #nest<Result>(work: Work<Result>, options: ExchangeOptions): Promise<Result> {
    const target = this.#target;
    const nested = new Transaction(this.channel, target, options, this);
    return nested.hold([this.#lock, ...this.#outerLocks], (lent) => {
      if (!target.transaction || options.signal === this.#options.signal) return work(lent);
      // The target has a queue too, which must learn of an abort that the outer work never sees.
      return target.transaction((held) => {
        nested.#target = held;
        return work(lent);
      }, options);
    });
  }

  #inherit(own: ExchangeOptions = {}): ExchangeOptions {
    const { signal, timeout, secret } = this.#options;
    return {
      signal: own.signal ?? signal,
      timeout: own.timeout ?? timeout,
      secret: own.secret || secret,
    };
  }

  async #send(target: Target, command: Uint8Array, options: ExchangeOptions): Promise<Uint8Array> {
    this.#checkMaySend(options.signal?.aborted ? options.signal : this.#options.signal);
    this.#hasSent = this.#isSending = true;
    try {
      const answer = this.#parent
        ? this.#parent.#send(target, command, options)
        : target.exchange(command, options);
      this.#quiet = Promise.allSettled([answer]);
      return await answer;
    } finally {
      this.#isSending = false;
      this.#onIdle?.();
    }
  }

  #checkMaySend(signal?: AbortSignal): void {
    if (signal?.aborted) throw aborted(signal, this.#hasSent);
    if (this.#isOver) throw over();
  }

  #stalled(ms: number): Acr3901Error {
    return new Acr3901Error(
      'TIMEOUT',
      `A transaction kept the card for ${ms} ms without making a call.`,
      {
        reason: 'stalled',
        outcomeUnknown: this.#hasSent,
        remedy: USE_THE_CHANNEL,
      },
    );
  }
}

const bareChannels = new WeakMap<ApduChannel, { bare: BareChannel; lock: Lock }>();

function runOnBareChannel<Result>(
  channel: ApduChannel,
  work: Work<Result>,
  options: ExchangeOptions,
): Promise<Result> {
  const shared = bareChannels.get(channel) ?? { bare: new BareChannel(channel), lock: new Lock() };
  bareChannels.set(channel, shared);
  const stallLimit = Math.max(options.timeout ?? 0, LONGEST_COMMAND);
  return new Transaction(channel, shared.bare, options).hold([shared.lock], work, stallLimit);
}

function checkSignal(signal?: AbortSignal): void {
  if (signal && typeof signal.addEventListener !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The signal must be an AbortSignal.');
  }
  if (signal?.aborted) throw aborted(signal, false);
}

/**
 * Runs `work` as a transaction: the channel's own, or else under a lock that all the helpers share.
 * Inside, use only the channel that `work` is given. Its commands inherit `signal`, `timeout` and
 * `secret`, and it sends nothing once this call has settled.
 * @example
 * const content = await runAsUnit(card, async (channel) => {
 *   await select(channel, { file: 0x0101 });
 *   return readBinary(channel);
 * });
 */
export async function runAsUnit<Result>(
  channel: ApduChannel,
  work: (channel: ApduChannel) => Promise<Result>,
  { signal, timeout, secret }: ExchangeOptions = {},
): Promise<Result> {
  checkChannel(channel);
  checkSignal(signal);
  const options = { signal, timeout, secret };
  if (!channel.transaction) return runOnBareChannel(channel, work, options);
  let transaction: Transaction | undefined;
  let isOver = false;
  const run = (held: ApduChannel): Promise<Result> => {
    const { atr = channel.atr, protocol = channel.protocol, readSize = channel.readSize } = held;
    // A channel that lends itself would wait for its own lock in a nested transaction.
    const target = held === channel ? { exchange: held.exchange.bind(held) } : held;
    transaction = new Transaction({ atr, protocol, readSize }, target, options);
    // Someone else's transaction may give up, and run its work all the same.
    if (isOver) transaction.end();
    return transaction.run(work);
  };
  try {
    return await channel.transaction(run, options);
  } finally {
    isOver = true;
    transaction?.end();
  }
}

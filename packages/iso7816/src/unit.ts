import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import { ignore, Turns } from './turns.js';

const turnsByChannel = new WeakMap<ApduChannel, Turns>();

function turnsOn(channel: ApduChannel): Turns {
  const turns = turnsByChannel.get(channel) ?? new Turns(channel);
  turnsByChannel.set(channel, turns);
  return turns;
}

/** One call of `runAsUnit`. Every command passes through it, so it knows whether any went out. */
class Unit<Result> {
  #sent = false;
  #over = false;
  #stopWaitingForWork: (error: Acr3901Error) => void = ignore;

  constructor(
    private readonly channel: ApduChannel,
    private readonly work: (channel: ApduChannel) => Promise<Result>,
    private readonly options: ExchangeOptions,
  ) {}

  async run(): Promise<Result> {
    const { channel, options } = this;
    try {
      this.#checkMaySend(options.signal);
      return await (channel.transaction?.((held) => this.#perform(held), options) ??
        this.#takeTurn());
    } finally {
      this.#over = true;
    }
  }

  /** An abort rejects at once, but the next turn still waits for the exchange under way. */
  #takeTurn(): Promise<Result> {
    const { signal } = this.options;
    const turn = turnsOn(this.channel).take((held) => this.#perform(held));
    if (!signal) return turn;
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        const error = this.#aborted(signal);
        reject(error);
        this.#stopWaitingForWork(error);
      };
      signal.addEventListener('abort', abort);
      turn.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject);
    });
  }

  async #perform(held: ApduChannel): Promise<Result> {
    this.#checkMaySend(this.options.signal);
    const facts = {
      atr: held.atr ?? this.channel.atr,
      protocol: held.protocol ?? this.channel.protocol,
      readSize: held.readSize ?? this.channel.readSize,
    };
    const turns = new Turns({ ...facts, exchange: (bytes, own) => this.#send(held, bytes, own) });
    const given: ApduChannel = {
      ...facts,
      exchange: (bytes, own) => turns.take((direct) => direct.exchange(bytes, own)),
    };
    turnsByChannel.set(given, turns);
    try {
      return await new Promise((resolve, reject) => {
        this.#stopWaitingForWork = reject;
        Promise.resolve(this.work(given)).then(resolve, reject);
      });
    } finally {
      this.#over = true;
      await turns.idle;
    }
  }

  async #send(held: ApduChannel, bytes: Uint8Array, own?: ExchangeOptions): Promise<Uint8Array> {
    const { signal, timeout, secret } = this.options;
    this.#checkMaySend(own?.signal?.aborted ? own.signal : signal);
    this.#sent = true;
    return held.exchange(bytes, {
      signal: own?.signal ?? signal,
      timeout: own?.timeout ?? timeout,
      secret: own?.secret || secret,
    });
  }

  #checkMaySend(signal?: AbortSignal): void {
    if (signal?.aborted) throw this.#aborted(signal);
    if (this.#over) {
      throw new Acr3901Error(
        'INVALID_ARGUMENT',
        'This unit of work is over, so nothing was sent.',
        {
          remedy: 'Await every call on its channel before the work returns.',
        },
      );
    }
  }

  #aborted(signal: AbortSignal): Acr3901Error {
    return new Acr3901Error('ABORTED', 'The call was aborted.', {
      cause: signal.reason,
      outcomeUnknown: this.#sent,
    });
  }
}

/**
 * Runs `work` with other callers kept out: in the channel's `transaction`, or else in turn with the
 * other units on that channel. Inside, use only the channel that `work` is given. Its commands
 * inherit `signal`, `timeout` and `secret`, and it sends nothing once this call has settled.
 * @example
 * const content = await runAsUnit(card, async (unit) => {
 *   await select(unit, { file: 0x0101 });
 *   return readBinary(unit);
 * });
 */
export async function runAsUnit<Result>(
  channel: ApduChannel,
  work: (channel: ApduChannel) => Promise<Result>,
  options: ExchangeOptions = {},
): Promise<Result> {
  const { signal, timeout, secret } = options;
  if (signal && typeof signal.addEventListener !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The signal must be an AbortSignal.');
  }
  return new Unit(channel, work, { signal, timeout, secret }).run();
}

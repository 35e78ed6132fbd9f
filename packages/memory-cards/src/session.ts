import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { aborted, type CardState, Operation, type Selection } from './operation.js';
import type { AnyOptions } from './options.js';
import { hex, invalid } from './refusals.js';

interface Shared extends CardState {
  queue: Promise<unknown>;
}

// Per channel, so that two drivers on one card take turns and see each other's selects.
const sharedByChannel = new WeakMap<ApduChannel, Shared>();

/** Runs the operations of one driver, each as a unit. */
export class Session {
  readonly #channel: ApduChannel;
  readonly #selection: Selection;
  readonly #shared: Shared;

  constructor(channel: ApduChannel, selection: Selection) {
    this.#channel = channel;
    this.#selection = selection;
    this.#shared = sharedByChannel.get(channel) ?? { granted: new Set(), queue: Promise.resolve() };
    sharedByChannel.set(channel, this.#shared);
  }

  async run<T>(options: AnyOptions | undefined, work: (op: Operation) => Promise<T>): Promise<T> {
    const op = new Operation(this.#channel, { ...options }, this.#selection, this.#shared);
    const { signal, timeout } = op.options;
    if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
      throw invalid('The signal must be an AbortSignal.');
    }
    try {
      if (signal?.aborted) throw aborted(signal.reason);
      if (!this.#channel.transaction) return await this.#enqueue(() => work(op), signal);
      return await this.#channel.transaction(
        (channel) => {
          op.channel = channel;
          return work(op);
        },
        { signal, timeout },
      );
    } catch (error) {
      // Out here, because a transaction may reject before its work sees the failure.
      throw annotate(error, op);
    }
  }

  /** An abort rejects at once, but the next operation still waits for the exchange under way. */
  #enqueue<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.#shared.queue.then(work);
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(aborted(signal?.reason));
      signal?.addEventListener('abort', abort, { once: true });
      this.#shared.queue = turn
        .then(resolve, reject)
        .then(() => signal?.removeEventListener('abort', abort));
    });
  }
}

/** A copy of the error that says how far the operation got. Other calls may share the original. */
function annotate(thrown: unknown, op: Operation): Acr3901Error {
  const { position, unsettled, warning } = op;
  let error: Acr3901Error;
  if (thrown instanceof Acr3901Error) error = thrown;
  else if (op.options.signal?.aborted) error = aborted(thrown);
  // Its message stays out of ours: a foreign channel may quote the command, code and all.
  else
    error = new Acr3901Error('READER_ERROR', 'The channel to the card failed.', { cause: thrown });
  const refusedUpFront = error.written === 0 || error.code === 'CONSENT_REQUIRED';
  const started = position && (position.written > 0 || !refusedUpFront);
  if (!started && !unsettled && !warning) return error;

  const sentences = [
    error.message,
    position &&
      `The write stopped at ${hex(position.address)} after ${position.written} verified ` +
        `${position.written === 1 ? 'byte' : 'bytes'}.`,
    unsettled && !error.outcomeUnknown && 'The last command may have changed the card.',
    warning,
  ];
  return new Acr3901Error(error.code, sentences.filter(Boolean).join(' '), {
    ...error,
    ...position,
    ...(unsettled && { outcomeUnknown: true }),
    cause: error.cause,
  });
}

import { runAsUnit } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { hex } from './map.js';
import { aborted, type CardState, Operation, type Selection } from './operation.js';
import type { AnyOptions } from './options.js';

// Per channel, so that two drivers on one card see each other's selects.
const stateByChannel = new WeakMap<ApduChannel, CardState>();

/** Runs the operations of one driver, each as a transaction. */
export class Runner {
  readonly #channel: ApduChannel;
  readonly selection: Selection;
  readonly #state: CardState;

  constructor(channel: ApduChannel, selection: Selection) {
    this.#channel = channel;
    this.selection = selection;
    this.#state = stateByChannel.get(channel) ?? { granted: new Set() };
    stateByChannel.set(channel, this.#state);
  }

  async run<T>(options: AnyOptions | undefined, work: (op: Operation) => Promise<T>): Promise<T> {
    const own = { ...options };
    let op: Operation | undefined;
    const start = (lent: ApduChannel): Promise<T> => {
      op = new Operation(lent, own, this.selection, this.#state);
      return work(op);
    };
    try {
      return await runAsUnit(this.#channel, start, own);
    } catch (thrown) {
      // Out here, because a transaction may reject before its work sees the failure.
      const error = asOwnError(thrown, own.signal);
      throw op ? annotate(error, op) : error;
    }
  }
}

function asOwnError(thrown: unknown, signal?: AbortSignal): Acr3901Error {
  if (thrown instanceof Acr3901Error) return thrown;
  if (signal?.aborted) return aborted(thrown);
  // Its message stays out of ours: a foreign channel may quote the command, code and all.
  return new Acr3901Error('READER_ERROR', 'The channel to the card failed.', { cause: thrown });
}

/** A copy of the error that says how far the operation got. Other calls may share the original. */
function annotate(
  error: Acr3901Error,
  { position, outcomeUnknown, warning }: Operation,
): Acr3901Error {
  const refusedUpFront =
    error.written === 0 || error.code === 'CONSENT_REQUIRED' || error.reason === 'wrong-model';
  const started = position && (position.written > 0 || !refusedUpFront);
  if (!started && !outcomeUnknown && !warning) return error;

  const sentences = [
    error.problem,
    position &&
      `The write stopped at ${hex(position.address)} after ${position.written} verified ` +
        `${position.written === 1 ? 'byte' : 'bytes'}.`,
    outcomeUnknown && !error.outcomeUnknown && 'The last command may have changed the card.',
    warning,
  ];
  return new Acr3901Error(error.code, sentences.filter(Boolean).join(' '), {
    ...error,
    ...position,
    ...(outcomeUnknown && { outcomeUnknown }),
    cause: error.cause,
  });
}

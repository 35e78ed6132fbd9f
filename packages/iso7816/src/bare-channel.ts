import { Acr3901Error, type ApduChannel, type ExchangeOptions } from '@acr3901/types';
import { checkDuration, startTimer } from '@acr3901-internal/async/timers';
import { checkAnswer } from './channel.js';

/** A bare channel hides the card's requests for more time, so by default it gets a long while. */
export const LONGEST_COMMAND = 600_000;

const SELF_CALL =
  "If the channel's exchange uses helpers, call them on the channel that it wraps: on itself they wait for that very exchange.";

const noAnswer = (problem: string, outcomeUnknown: boolean): Acr3901Error =>
  new Acr3901Error('TIMEOUT', problem, { outcomeUnknown, remedy: SELF_CALL });

/** Puts a time limit on each exchange of a channel that has no `transaction`, and so no queue. */
export class BareChannel {
  readonly #channel: ApduChannel;
  /** An exchange has timed out, and its answer could pass for that of the next. */
  #isOverdue = false;

  constructor(channel: ApduChannel) {
    this.#channel = channel;
  }

  async exchange(command: Uint8Array, options: ExchangeOptions = {}): Promise<Uint8Array> {
    const timeout = checkDuration('timeout', options.timeout ?? LONGEST_COMMAND);
    if (this.#isOverdue) {
      throw noAnswer('An earlier command is still unanswered, so this one was not sent.', false);
    }
    const answer = this.#channel.exchange(command, options);
    return new Promise((resolve, reject) => {
      const timer = startTimer(timeout, () => {
        this.#isOverdue = true;
        reject(noAnswer(`The channel did not answer within ${timeout} ms.`, true));
      });
      Promise.resolve(answer)
        .finally(() => {
          clearTimeout(timer);
          this.#isOverdue = false;
        })
        .then(checkAnswer)
        .then(resolve, reject);
    });
  }
}

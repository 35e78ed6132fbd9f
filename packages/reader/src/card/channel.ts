import { checkInteger, toBytes } from '@acr3901/codec';
import {
  type ApduInput,
  type ResponseApdu,
  type TransmitOptions,
  transmit,
} from '@acr3901/iso7816';
import { Acr3901Error, type ExchangeOptions, hasCode } from '@acr3901/types';
import type { CardChannel } from '../api/card.js';
import type { Job } from '../calls/job.js';
import { linkFailure } from '../errors.js';
import type { Driver, TimedCall } from '../link/driver.js';
import { visibleHeader } from './redactor.js';
import { callDriverInScope, queueInScope, type Scope } from './scope.js';
import { runTransaction } from './transaction.js';

const MAX_APDU = 65544;

export class Channel implements CardChannel {
  readonly atr: Uint8Array;
  readonly readSize?: number;
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
    this.atr = scope.session.atr;
    this.readSize = scope.connection.driver?.policies.readSize;
  }

  get [Symbol.toStringTag](): string {
    return 'CardChannel';
  }

  get protocol(): number | undefined {
    return this.#scope.session.protocol;
  }

  async exchange(command: Uint8Array, options: ExchangeOptions = {}): Promise<Uint8Array> {
    const scope = this.#scope;
    const bytes = toBytes(command);
    checkInteger("An APDU's length", bytes.length, 1, MAX_APDU);
    const isMarkedSecret = scope.secret || Boolean(options.secret);
    const timeoutChosen = (options.timeout ?? scope.timeout) !== undefined;
    return queueInScope(scope, options, (job) => {
      const { redactor } = scope.session;
      const isOverheard = scope.connection.driver?.policies.isOverheard;
      if (isOverheard && redactor.carriesPin(bytes)) throw pinOverheard();
      const send = (driver: Driver, call: TimedCall): Promise<Uint8Array> => {
        // The default would cut off a card that keeps asking for time.
        if (driver.policies.timeExtensions === 'hidden' && !timeoutChosen) {
          call.timer.waitToCommandLimit();
        }
        return this.#send(bytes, job, driver, call);
      };
      return callDriverInScope(scope, job, send, redactor.classify(bytes, isMarkedSecret));
    });
  }

  transmit(apdu: ApduInput, options?: TransmitOptions): Promise<ResponseApdu> {
    return transmit(this, apdu, options);
  }

  async transaction<Result>(
    work: (channel: CardChannel) => Promise<Result>,
    options: ExchangeOptions = {},
  ): Promise<Result> {
    return runTransaction(this.#scope, options, (inner) => work(new Channel(inner)));
  }

  async #send(command: Uint8Array, job: Job, driver: Driver, call: TimedCall): Promise<Uint8Array> {
    // First, since a trace listener may abort the call, and the command goes out all the same.
    job.markSent();
    this.#scope.session.isUsed = true;
    call.trace?.('apdu', 'out', 'command', command, visibleHeader(command));
    try {
      const response = await driver.exchange(command, call);
      if (response.length < 2) throw noStatusWord();
      call.trace?.('apdu', 'in', 'response', response, response.subarray(-2));
      return response;
    } catch (cause) {
      const error = linkFailure(cause);
      const refused = error.code === 'UNSUPPORTED' || error.code === 'INVALID_ARGUMENT';
      if (!refused) Object.assign(error, { outcomeUnknown: error.outcomeUnknown ?? true });
      // A driver that has given up by itself may still get the reply.
      if (
        driver.policies.lateReply.kind === 'ambiguous' &&
        hasCode(error, 'TIMEOUT', 'DISCONNECTED')
      ) {
        this.#scope.connection.drop(driver, error, error);
      }
      throw error;
    }
  }
}

const pinOverheard = (): Acr3901Error =>
  new Acr3901Error(
    'CONSENT_REQUIRED',
    'The PIN or code was not sent: under the factory key, anyone in radio range could read it.',
    {
      reason: 'factory-key',
      option: 'masterKey',
      outcomeUnknown: false,
      remedy:
        'Use USB, give the reader a key of your own, or accept that risk by passing the factory key as masterKey.',
    },
  );

const noStatusWord = (): Acr3901Error =>
  new Acr3901Error('PROTOCOL', "The card's answer is too short to hold a status word.", {
    remedy: 'Reset the card, and check its state before you repeat the command.',
  });

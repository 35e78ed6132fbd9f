import { checkInteger, toBytes } from '@acr3901/codec';
import {
  type ApduInput,
  parseResponse,
  type ResponseApdu,
  type TransmitOptions,
  transmit,
} from '@acr3901/iso7816';
import {
  Acr3901Error,
  type ApduChannel,
  type CallOptions,
  type ExchangeOptions,
} from '@acr3901/types';
import type { CardSession, CardState } from './card-state.js';
import type { Caller, Connection } from './connection.js';
import { cardRemoved, hasCode, ignore, wrap } from './errors.js';
import { Job, Queue } from './queue.js';
import { after, checkDuration } from './timers.js';

/** Where a channel's calls go: the reader's queue, or a transaction's own. */
export interface Scope {
  readonly connection: Connection;
  readonly cards: CardState;
  readonly session: CardSession;
  readonly queue: Queue;
  /** Only if the user has chosen one. */
  readonly timeout?: number;
  readonly transaction?: Job;
  readonly secret?: boolean;
  /** Whether a call has ended since the transaction was last looked at. */
  used?: boolean;
  over?: boolean;
}

const MAX_APDU = 65544;

/** Queues a call that needs the scope's card to be the live one. */
export async function runOnCard<Result>(
  scope: Scope,
  options: CallOptions,
  work: (call: Caller, job: Job, timeout: number) => Promise<Result>,
): Promise<Result> {
  const { connection, cards, session, transaction } = scope;
  const timeout = checkDuration('timeout', options.timeout ?? scope.timeout ?? connection.timeout);
  const check = (): void => {
    const error = transaction?.error ?? connection.closedError;
    if (error || cards.live !== session)
      throw error ?? cardRemoved({ outcomeUnknown: transaction?.sent }, session.why);
  };
  check();
  if (scope.over) throw new Acr3901Error('INVALID_ARGUMENT', 'This transaction is over.');
  const job = new Job<Result>(options.signal);
  job.needsCard = true;
  job.parent = transaction;
  return scope.queue.add(job, async () => {
    check();
    try {
      return await work(connection.caller(timeout, job), job, timeout);
    } catch (error) {
      // A transaction's error may come from the user's code, and be about another card.
      if (!job.onEnd && hasCode(error, 'CARD_REMOVED') && cards.live === session) cards.drop();
      throw error;
    } finally {
      scope.used = true;
    }
  });
}

/** Exchanges APDUs with a card. A `Card` is one, and each transaction is given its own. */
export class CardChannel implements ApduChannel {
  /** Empty for a memory card that was mute at power-on. */
  readonly atr: Uint8Array;
  /** The Le at which a long read costs this link least for each byte. Bluetooth only. */
  readonly readSize?: number;
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
    this.atr = scope.session.atr;
    this.readSize = scope.connection.slot?.readSize;
  }

  /** 0 for T=0, 1 for T=1. */
  get protocol(): number | undefined {
    return this.#scope.session.protocol;
  }

  /** Sends one APDU untouched, once, and returns the answer with SW1 SW2. */
  async exchange(command: Uint8Array, options: ExchangeOptions = {}): Promise<Uint8Array> {
    const bytes = toBytes(command);
    checkInteger("An APDU's length", bytes.length, 1, MAX_APDU);
    const { connection, session } = this.#scope;
    const { tracer } = connection;
    const secret = Boolean(options.secret || this.#scope.secret);
    return runOnCard(this.#scope, options, (call, job) =>
      call(async (slot, timer) => {
        // The default would cut off a card that keeps asking for time. `commandLimit` still holds.
        if (slot.hidesTimeExtensions && !(options.timeout ?? this.#scope.timeout))
          timer.restartTimer(1e9);
        tracer.secret = session.secrets.isSecret(bytes, secret);
        // First, since a listener may abort the call, and the command goes out all the same.
        job.markSent();
        tracer.emit('apdu', 'out', 'command', bytes, bytes.subarray(0, 4));
        try {
          const given = await slot.exchange(bytes, timer);
          // Any slot but our own Bluetooth one may reuse its buffer.
          const response = slot.gatt ? given : new Uint8Array(given);
          const status = response.subarray(-2);
          tracer.emit('apdu', 'in', 'response', response, status);
          parseResponse(status);
          return response;
        } catch (cause) {
          const error: { outcomeUnknown?: boolean } = wrap(
            cause,
            'DISCONNECTED',
            'The link failed',
          );
          if (!hasCode(error, 'UNSUPPORTED', 'INVALID_ARGUMENT')) error.outcomeUnknown ??= true;
          // A slot that gave up by itself may still get the reply.
          if (
            !slot.abandon &&
            slot === connection.slot &&
            hasCode(error, 'TIMEOUT', 'DISCONNECTED')
          ) {
            connection.lose(error, error);
          }
          throw error;
        }
      }),
    );
  }

  /**
   * Checks and sends an APDU, and follows 61xx and 6Cxx.
   * @example const { data, sw } = await card.transmit('00 A4 04 00 00');
   */
  transmit(apdu: ApduInput, options?: TransmitOptions & ExchangeOptions): Promise<ResponseApdu> {
    return transmit(this, apdu, options);
  }

  /**
   * Keeps other callers out, and over PC/SC other programs, while `work` runs. Inside it use the
   * channel that it is given: a call on the card itself waits for the transaction to end.
   */
  transaction<Result>(
    work: (channel: CardChannel) => Promise<Result>,
    options: ExchangeOptions = {},
  ): Promise<Result> {
    const outer = this.#scope;
    const { connection } = outer;
    return runOnCard(outer, options, async (call, job, timeout) => {
      const { slot } = connection;
      const unlock =
        !outer.transaction && slot?.lock ? await call(async () => slot.lock?.()) : undefined;
      const scope: Scope = {
        ...outer,
        queue: new Queue(),
        timeout: options.timeout ?? outer.timeout,
        transaction: job,
        secret: options.secret || outer.secret,
        over: false,
      };
      // Bounds a transaction that has stalled, most likely by waiting for a call on the card itself.
      const limit = Math.max(timeout, connection.commandLimit);
      const watch = (): void => {
        scope.used = false;
        timer = after(limit, () => {
          if (scope.used || scope.queue.running) watch();
          else
            job.end(
              new Acr3901Error(
                'TIMEOUT',
                'A transaction stalled. Inside one, use the channel that it is given.',
              ),
            );
        });
      };
      let timer: ReturnType<typeof after> | undefined;
      watch();
      try {
        return await new Promise<Result>((resolve, reject) => {
          if (job.error) throw job.error;
          job.onEnd = (error) => {
            scope.queue.end(error);
            reject(error);
          };
          Promise.resolve(work(new CardChannel(scope))).then(resolve, reject);
        });
      } finally {
        clearTimeout(timer);
        scope.over = true;
        await scope.queue.drained;
        if (unlock && slot === connection.slot)
          await connection.caller(timeout)(unlock).catch(ignore);
      }
    });
  }
}

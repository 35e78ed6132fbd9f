import type { CallOptions, ProtocolParameters } from '@acr3901/types';
import type { CardSession, CardState } from './card-state.js';
import { CardChannel, runOnCard, type Scope } from './channel.js';
import type { Connection } from './connection.js';
import { ASYNC_DISPOSE } from './dispose.js';
import { hasCode, unsupported } from './errors.js';
import type { ParametersRequest } from './reader-slot.js';

/** The one `Card` of a session. */
export function cardOf(connection: Connection, cards: CardState, session: CardSession): Card {
  const { queue, chosenTimeout: timeout } = connection;
  session.card ??= new Card({ connection, cards, session, queue, timeout });
  return session.card;
}

/** One power cycle of one card. After removal, sleep or a lost link it rejects with `CARD_REMOVED`. */
export class Card extends CardChannel {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    super(scope);
    this.#scope = scope;
  }

  /** Cuts and restores power. This handle is then spent; use the one returned. */
  reset(options: CallOptions = {}): Promise<Card> {
    const { connection, cards, session } = this.#scope;
    return runOnCard(this.#scope, options, async (call, job) => {
      await cards.powerOff(call);
      return cardOf(connection, cards, await cards.powerOn(call, job, session.options));
    });
  }

  /** Cuts power, so that the card forgets its PINs. Does nothing if the card is already gone. */
  async disconnect(options: CallOptions = {}): Promise<void> {
    try {
      await runOnCard(this.#scope, options, (call) => this.#scope.cards.powerOff(call));
    } catch (error) {
      if (!hasCode(error, 'CARD_REMOVED', 'DISCONNECTED')) throw error;
    }
  }

  /** Raw USB only. */
  getParameters(options?: CallOptions): Promise<ProtocolParameters> {
    return this.#parameters('get', options);
  }

  /** Raw USB only. Returns what the reader now uses. */
  setParameters(
    parameters: ProtocolParameters,
    options?: CallOptions,
  ): Promise<ProtocolParameters> {
    return this.#parameters({ ...parameters }, options);
  }

  /** Raw USB only. Returns the reader's defaults. */
  resetParameters(options?: CallOptions): Promise<ProtocolParameters> {
    return this.#parameters('reset', options);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.disconnect();
  }

  #parameters(request: ParametersRequest, options: CallOptions = {}): Promise<ProtocolParameters> {
    return runOnCard(this.#scope, options, (call) =>
      call(async (slot, timer) => {
        if (!slot.parameters) throw unsupported('This command needs raw USB.');
        const parameters = await slot.parameters(request, timer);
        this.#scope.session.protocol = parameters.protocol;
        return parameters;
      }),
    );
  }
}

import { type CallOptions, hasCode, type ProtocolParameters } from '@acr3901/types';
import type { Card } from '../api/card.js';
import { needsRoute } from '../errors.js';
import type { Connection } from '../link/connection.js';
import type { ParametersRequest } from '../link/driver.js';
import { ASYNC_DISPOSE } from '../symbols.js';
import { Channel } from './channel.js';
import { callDriverInScope, queueInScope, type Scope } from './scope.js';
import type { CardSession } from './session.js';
import type { CardStateMachine } from './state-machine.js';

/** The one `Card` of a session. */
export function cardOf(
  connection: Connection,
  cardState: CardStateMachine,
  session: CardSession,
): Card {
  const { queue, settings } = connection;
  const timeout = settings.timeoutChosen ? settings.timeout : undefined;
  session.handle ??= new CardHandle({
    connection,
    cardState,
    session,
    queue,
    timeout,
    secret: false,
  });
  return session.handle;
}

class CardHandle extends Channel implements Card {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    super(scope);
    this.#scope = scope;
  }

  override get [Symbol.toStringTag](): string {
    return 'Card';
  }

  async reset(options: CallOptions = {}): Promise<Card> {
    const { connection, cardState, session } = this.#scope;
    return queueInScope(this.#scope, options, async (job) => {
      await cardState.powerOff(job);
      return cardOf(connection, cardState, await cardState.powerOn(job, session.options));
    });
  }

  async disconnect(options: CallOptions = {}): Promise<void> {
    const { connection, cardState, session } = this.#scope;
    if (!cardState.mayBePoweredFor(session)) return;
    try {
      await connection.runWithoutConnecting('card', options, async (job) => {
        if (cardState.mayBePoweredFor(session)) await cardState.powerOff(job);
      });
    } catch (error) {
      if (!hasCode(error, 'CARD_REMOVED', 'DISCONNECTED')) throw error;
    }
  }

  getParameters(options?: CallOptions): Promise<ProtocolParameters> {
    return this.#parameters('get', options);
  }

  setParameters(
    parameters: ProtocolParameters,
    options?: CallOptions,
  ): Promise<ProtocolParameters> {
    return this.#parameters({ ...parameters }, options);
  }

  resetParameters(options?: CallOptions): Promise<ProtocolParameters> {
    return this.#parameters('reset', options);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.disconnect();
  }

  async #parameters(
    request: ParametersRequest,
    options: CallOptions = {},
  ): Promise<ProtocolParameters> {
    const scope = this.#scope;
    return queueInScope(scope, options, (job) =>
      callDriverInScope(scope, job, async (driver, call) => {
        if (!driver.parameters) throw needsRoute("Access to the card's parameters", 'raw USB');
        const parameters = await driver.parameters(request, call);
        scope.session.protocol = parameters.protocol;
        return parameters;
      }),
    );
  }
}

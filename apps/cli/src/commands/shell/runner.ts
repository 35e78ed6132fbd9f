import { toHex } from '@acr3901/codec';
import { PinGuard } from '@acr3901/iso7816';
import type { Card, Reader } from '@acr3901/reader';
import { isPseudoApdu, send } from '../../exchange.js';
import { usageError } from '../../failure.js';
import { describeAtr } from '../atr.js';
import { type AskHidden, presentPin, readFile, selectFile } from './actions.js';
import { HELP, type Request } from './language.js';
import { describeAnswer, plain, type Reply } from './replies.js';

const MUTE = 'The card gave no ATR, as some memory cards do.';

/** Runs requests on whichever card is in the reader, and keeps a batch of them to one card. */
export class RequestRunner {
  readonly #reader: Reader;
  readonly #onFreshCard?: (isFirst: boolean) => void;
  readonly #guard = new PinGuard();
  #lastUsed?: Card;
  /** The batch's card. Once it has lost power it rejects every call. */
  #held?: Card;

  /** `onFreshCard` is called before a request goes to a card that was powered for it. */
  constructor(reader: Reader, onFreshCard?: (isFirst: boolean) => void) {
    this.#reader = reader;
    this.#onFreshCard = onFreshCard;
  }

  /** Lets the next request go to another card, or to this one after a loss of power. */
  startBatch(): void {
    this.#held = undefined;
  }

  /** Gives nothing for a request to leave. Without `ask` there is no `pin`. */
  async run(request: Request, signal: AbortSignal, ask?: AskHidden): Promise<Reply | undefined> {
    switch (request.kind) {
      case 'apdu': {
        const { command, raw, lastAttempt } = request;
        const card = await this.#card(signal, isPseudoApdu(command));
        return describeAnswer(
          command,
          await send(card, command, { guard: this.#guard, raw, lastAttempt, signal }),
        );
      }
      case 'select':
        return selectFile(await this.#card(signal), request.target, signal);
      case 'read':
        return readFile(await this.#card(signal), request.range, signal);
      case 'pin':
        if (!ask) throw usageError('pin needs a terminal, where it can ask for the PIN unseen.');
        return presentPin(await this.#card(signal), request.choice, ask, signal);
      case 'atr': {
        const { atr } = await this.#card(signal);
        if (atr.length === 0) return { document: { atr }, lines: plain([MUTE]) };
        const { document, lines } = describeAtr(atr);
        return { document, lines: plain(lines) };
      }
      case 'reset': {
        const card = this.#held ?? (await this.#reader.connect({ signal }));
        this.#held = this.#lastUsed = await card.reset({ signal });
        const { atr } = this.#held;
        const said = atr.length > 0 ? `ATR: ${toHex(atr, ' ')}` : MUTE;
        return { document: { atr }, lines: plain([`Card reset. ${said}`]) };
      }
      case 'help':
        return { document: { help: HELP.join('\n') }, lines: plain(HELP) };
      default:
        return undefined;
    }
  }

  async #card(signal: AbortSignal, memoryCard = false): Promise<Card> {
    this.#held ??= await this.#reader.connect({ signal, memoryCard });
    if (this.#held !== this.#lastUsed) this.#onFreshCard?.(this.#lastUsed === undefined);
    this.#lastUsed = this.#held;
    return this.#held;
  }
}

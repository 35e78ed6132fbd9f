import { toHex } from '@acr3901/codec';
import { parseResponse } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel, hasCode } from '@acr3901/types';
import type { CardDriver, ProbeHints } from './card-driver.js';
import { faultError, withResponseListener } from './commands.js';
import { isFault, isNotFound, isUnknownCommand } from './status.js';

export interface Match<Driver> {
  driver: Driver;
  found: unknown;
}

/** An error about one of the card's files, as against the link's or the caller's. */
const isFileError = (error: unknown): error is Acr3901Error =>
  hasCode(error, 'CARD_STATUS', 'PROTOCOL') && error.file !== undefined;

/** Asks drivers in turn whether a card is theirs, the most promising first. */
export class Prober {
  readonly #card: ApduChannel;
  readonly #hints: ProbeHints;
  readonly #tried: CardDriver[] = [];
  readonly #skipped: CardDriver[] = [];
  /** From probes whose application was there, but whose data could not be read. */
  readonly #failures: Acr3901Error[] = [];

  /** The card's own failure during the last probe. */
  #fault?: number;

  constructor(card: ApduChannel) {
    this.#hints = { atr: card.atr && toHex(card.atr) };
    this.#card = withResponseListener(card, (answer) => {
      const { sw } = parseResponse(answer);
      this.#hints.sw = sw;
      if (isFault(sw)) this.#fault = sw;
    });
  }

  /** The first of `drivers` not yet probed that makes this guess. */
  guessing<Driver extends CardDriver>(
    drivers: readonly Driver[],
    guess: 'yes' | 'likely' | undefined,
  ): Driver | undefined {
    return drivers.find(
      (driver) => !this.#tried.includes(driver) && driver.guess?.(this.#hints) === guess,
    );
  }

  async find<Driver extends CardDriver>(
    drivers: readonly Driver[],
  ): Promise<Match<Driver> | undefined> {
    for (;;) {
      const driver =
        this.guessing(drivers, 'yes') ??
        this.guessing(drivers, 'likely') ??
        this.guessing(drivers, undefined);
      if (!driver) break;
      const isExpected = driver.guess?.(this.#hints) === 'yes';
      const found = await this.#probe(driver);
      if (found !== false) return { driver, found };
      if (isExpected && this.#failures.length === 0) this.#throwIfFault();
    }
    this.#skipped.push(...drivers.filter((driver) => !this.#tried.includes(driver)));
    return undefined;
  }

  /**
   * For when nothing matched. One failed probe shows a damaged card of that type, whereas several
   * show a card that accepts every SELECT.
   */
  throwIfDamaged(): void {
    if (this.#failures.length === 1) throw this.#failures[0];
    if (this.#tried.length === 1) this.#throwIfFault();
  }

  unknownCard(): Acr3901Error {
    const names = (drivers: CardDriver[]): string => drivers.map(({ type }) => type).join(', ');
    const types = this.#tried.length === 1 ? 'the type' : 'any of the types';
    const message = `The card is not of ${types} ${names(this.#tried)}.`;
    if (!this.#card.atr || this.#skipped.length === 0)
      return new Acr3901Error('UNKNOWN_CARD', message, { reason: 'no-match' });
    const ruledOut = `Its ATR, ${toHex(this.#card.atr, ' ')}, rules out ${names(this.#skipped)}.`;
    return new Acr3901Error('UNKNOWN_CARD', `${message} ${ruledOut}`, {
      reason: 'no-match',
      option: 'type',
      remedy: 'If it is one of those with a new chip, name it with the option type.',
    });
  }

  async #probe(driver: CardDriver): Promise<unknown> {
    this.#tried.push(driver);
    this.#fault = undefined;
    try {
      return (await driver.probe(this.#card, { ...this.#hints })) ?? false;
    } catch (error) {
      if (!isFileError(error)) throw error;
      const { sw = 0 } = error;
      if (!isNotFound(sw) && !isUnknownCommand(sw)) this.#failures.push(error);
      return false;
    }
  }

  /** Some cards answer a foreign SELECT with a fault, so it counts only from the expected driver. */
  #throwIfFault(): void {
    if (this.#fault) throw faultError(this.#fault);
  }
}

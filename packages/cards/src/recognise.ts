import { toHex } from '@acr3901/codec';
import { parseResponse, runAsUnit } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import type { CardDriver, ProbeHints, ReadOptions } from './card-driver.js';
import { MEMORY_FAILURE } from './commands.js';

/** No ATR, four bytes of memory behind a made-up header, or PC/SC's name for storage cards. */
const MEMORY_CARD_ATR = /^$|^3B04.{8}$|^(..)*A000000306/;

/** Runs `work` as one transaction that stays out of traces. */
export function withSecretTransaction<Result>(
  channel: ApduChannel,
  { signal, timeout }: CallOptions,
  work: (card: ApduChannel) => Promise<Result>,
): Promise<Result> {
  return runAsUnit(channel, work, { signal, timeout, secret: true });
}

/** The same channel, showing each answer to `listener`. */
function withResponseListener(
  card: ApduChannel,
  listener: (answer: Uint8Array) => void,
): ApduChannel {
  return {
    ...card,
    async exchange(command, options) {
      const answer = await card.exchange(command, options);
      listener(answer);
      return answer;
    },
  };
}

const hintsOf = ({ atr }: ApduChannel): ProbeHints => ({ atr: atr && toHex(atr) });

export const isMemoryCard = ({ atr }: ApduChannel): boolean =>
  atr !== undefined && MEMORY_CARD_ATR.test(toHex(atr));

/** Asks drivers in turn whether a card is theirs, the most promising first. */
export class Prober<Driver extends CardDriver> {
  readonly tried: string[] = [];
  private readonly hints: ProbeHints;
  private readonly card: ApduChannel;

  constructor(
    card: ApduChannel,
    private left: readonly Driver[],
  ) {
    this.hints = hintsOf(card);
    this.card = withResponseListener(card, (answer) => {
      this.hints.sw = parseResponse(answer).sw;
    });
  }

  /** The first driver not yet probed that makes this guess. */
  guessing(guess: 'yes' | 'likely' | undefined): Driver | undefined {
    return this.left.find((driver) => driver.guess?.(this.hints) === guess);
  }

  async probe(): Promise<{ driver: Driver; found: unknown } | undefined> {
    for (;;) {
      const driver = this.guessing('yes') ?? this.guessing('likely') ?? this.guessing(undefined);
      if (!driver) return undefined;
      this.left = this.left.filter((other) => other !== driver);
      this.tried.push(driver.type);
      const found = await driver.probe(this.card, { ...this.hints });
      if (found !== false && found !== undefined) return { driver, found };
    }
  }
}

/** The driver without its guess, for a caller who has named the type. */
export function withoutGuess<Data extends { type: string }, Found>(
  driver: CardDriver<Data, Found>,
): CardDriver<Data, Found> {
  return {
    type: driver.type,
    probe: (card, hints) => driver.probe(card, hints),
    read: (card, found, options) => driver.read(card, found, options),
  };
}

export function unknownCard(tried: readonly string[]): Acr3901Error {
  const types = tried.length === 1 ? 'the type' : 'any of the types';
  return new Acr3901Error('UNKNOWN_CARD', `The card is not of ${types} ${tried.join(', ')}.`, {
    reason: 'no-match',
  });
}

/** Commands for a processor card can mean something else to a memory card's reader. */
export function refuseMemoryCard(channel: ApduChannel): void {
  if (!isMemoryCard(channel)) return;
  const message = channel.atr?.length
    ? 'This is a memory card, which holds plain bytes.'
    : 'The card gave no ATR, so it is a memory card or lies the wrong way round.';
  throw new Acr3901Error('UNKNOWN_CARD', message, {
    reason: 'memory-card',
    remedy: 'Read it with @acr3901/memory-cards.',
  });
}

/** Where a refusal ends a list or leaves a field out, a failing card would give half a result. */
async function readWhole<Data>(
  card: ApduChannel,
  read: (card: ApduChannel) => Promise<Data>,
): Promise<Data> {
  let hasFailed = false;
  const data = await read(
    withResponseListener(card, (answer) => {
      hasFailed ||= parseResponse(answer).sw === MEMORY_FAILURE;
    }),
  );
  if (!hasFailed) return data;
  throw new Acr3901Error('CARD_STATUS', 'The card reported a failure of its memory (6581).', {
    sw: MEMORY_FAILURE,
    remedy: 'Read it again; if that fails, ask the issuer.',
  });
}

/** Reads the card with whichever of `drivers` recognises it. */
export function readWith<Data extends { type: string }>(
  channel: ApduChannel,
  drivers: readonly CardDriver<Data>[],
  options: ReadOptions = {},
): Promise<Data> {
  return withSecretTransaction(channel, options, async (unit) => {
    refuseMemoryCard(unit);
    let done = 0;
    const card = withResponseListener(unit, (answer) => {
      if (answer.length <= 2) return;
      done += answer.length - 2;
      options.onProgress?.({ done });
    });
    const prober = new Prober(card, drivers);
    const match = await prober.probe();
    if (!match) throw unknownCard(prober.tried);
    const data = await readWhole(card, (same) => match.driver.read(same, match.found, options));
    options.onProgress?.({ done, total: done });
    return data;
  });
}

/** Runs `work` as one private transaction on a card that must be of the driver's type. */
export function withApplication<Found, Result>(
  channel: ApduChannel,
  driver: CardDriver<{ type: string }, Found>,
  options: CallOptions,
  work: (card: ApduChannel, found: Found) => Promise<Result>,
): Promise<Result> {
  return withSecretTransaction(channel, options, async (card) => {
    refuseMemoryCard(card);
    const found = await driver.probe(card, hintsOf(card));
    if (found === false) throw unknownCard([driver.type]);
    return work(card, found);
  });
}

import { toHex } from '@acr3901/codec';
import { parseResponse, runAsUnit } from '@acr3901/iso7816';
import { Acr3901Error, type ApduChannel, type CallOptions } from '@acr3901/types';
import type { CardDriver, ReadOptions } from './card-driver.js';
import { faultError, withResponseListener } from './commands.js';
import { type Match, Prober } from './prober.js';
import { isFault } from './status.js';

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

export const isMemoryCard = ({ atr }: ApduChannel): boolean =>
  atr !== undefined && MEMORY_CARD_ATR.test(toHex(atr));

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

/** The match among `own` drivers, or else among `drivers`. Any other card is `UNKNOWN_CARD`. */
export async function recognise<Driver extends CardDriver>(
  card: ApduChannel,
  drivers: readonly Driver[],
  own: readonly Driver[] = [],
): Promise<Match<Driver>> {
  refuseMemoryCard(card);
  const prober = new Prober(card);
  const match = (await prober.find(own)) ?? (await prober.find(drivers));
  if (match) return match;
  prober.throwIfDamaged();
  throw prober.unknownCard();
}

/** A driver may take a failing card's status for a missing field, and give half a result. */
async function rejectFaults<Data>(
  card: ApduChannel,
  read: (card: ApduChannel) => Promise<Data>,
): Promise<Data> {
  let fault: number | undefined;
  const data = await read(
    withResponseListener(card, (answer) => {
      const { sw } = parseResponse(answer);
      if (isFault(sw)) fault ??= sw;
    }),
  );
  if (fault) throw faultError(fault);
  return data;
}

/** Reads the card with whichever driver recognises it. The caller's `own` come first. */
export function readWith<Data extends { type: string }>(
  channel: ApduChannel,
  drivers: readonly CardDriver<Data>[],
  options: ReadOptions = {},
  own?: readonly CardDriver<Data>[],
): Promise<Data> {
  return withSecretTransaction(channel, options, async (transaction) => {
    let done = 0;
    const card = withResponseListener(transaction, (answer) => {
      if (answer.length <= 2) return;
      done += answer.length - 2;
      options.onProgress?.({ done });
    });
    const { driver, found } = await recognise(card, drivers, own);
    const data = await rejectFaults(card, (same) => driver.read(same, found, options));
    options.onProgress?.({ done, total: done });
    return data;
  });
}

/** What the driver's probe finds. A card of another type is `UNKNOWN_CARD`. */
export async function requireType<Found>(
  card: ApduChannel,
  driver: CardDriver<{ type: string }, Found>,
): Promise<Found> {
  return (await recognise(card, [withoutGuess(driver)])).found as Found;
}

/** Runs `work` as one secret transaction on a card that must be of the driver's type. */
export function withApplication<Found, Result>(
  channel: ApduChannel,
  driver: CardDriver<{ type: string }, Found>,
  options: CallOptions,
  work: (card: ApduChannel, found: Found) => Promise<Result>,
): Promise<Result> {
  return withSecretTransaction(channel, options, async (card) =>
    work(card, await requireType(card, driver)),
  );
}

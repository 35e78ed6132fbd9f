import type { Card, Reader } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import type { Context } from './context.js';

/** Runs a call of `@acr3901/cards` on the reader's card, and points to `mem` for a memory card. */
export async function onCard<Result>(
  reader: Reader,
  { signal }: Context,
  work: (card: Card) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(await reader.connect({ signal, memoryCard: true }));
  } catch (cause) {
    if (!hasCode(cause, 'UNKNOWN_CARD') || cause.reason !== 'memory-card') throw cause;
    const remedy = 'For a memory card, start with "acr3901 mem info".';
    throw new Acr3901Error(cause.code, cause.problem, { cause, reason: cause.reason, remedy });
  }
}

import type { Card, Reader } from '@acr3901/reader';
import type { Context } from './context.js';

/** Runs a call of `@acr3901/cards` on the reader's card. A mute one gets as far as being recognised. */
export async function onCard<Result>(
  reader: Reader,
  { signal }: Context,
  work: (card: Card) => Promise<Result>,
): Promise<Result> {
  return work(await reader.connect({ signal, memoryCard: true }));
}

import {
  type MemoryCard,
  type MemoryCardModel,
  type OpenOptions,
  openMemoryCard,
} from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';
import { consequenceOf } from './wording.js';

export type Step = (card: MemoryCard, consent: boolean) => Promise<unknown>;

/**
 * Runs each step up to its first command, with no card behind it. The drivers check arguments and
 * consent before they send anything, so their refusals surface before the reader is opened.
 * Returns the consequences that need consent.
 */
export async function rehearse(
  model: MemoryCardModel,
  options: OpenOptions,
  steps: Step[],
): Promise<string[]> {
  let opened = false;
  const exchange = async (): Promise<Uint8Array> => {
    if (opened) throw new Acr3901Error('NO_CARD', 'A rehearsal has no card.');
    return Uint8Array.of(0x90, 0x00);
  };
  const card = await openMemoryCard({ exchange }, model, options);
  opened = true;

  const consequences: string[] = [];
  for (const step of steps) {
    // With consent first: what is refused even then is not worth asking about.
    for (const consent of [true, false]) {
      await step(card, consent).catch((error: unknown) => {
        if (!(error instanceof Acr3901Error)) throw error;
        if (error.code === 'CONSENT_REQUIRED' && !consent) consequences.push(consequenceOf(error));
        else if (error.code !== 'NO_CARD') throw error;
      });
    }
  }
  return consequences;
}

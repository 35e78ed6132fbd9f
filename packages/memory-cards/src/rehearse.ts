import { Acr3901Error, hasCode } from '@acr3901/types';
import type { MemoryCardModel } from './map.js';
import { type MemoryCard, type OpenOptions, openMemoryCard } from './open.js';

/**
 * Runs `step` up to its first command, with no card behind it. Drivers check arguments and consent
 * before they send anything, so a refusal surfaces before a reader is opened or a code is asked
 * for. Gives the consequence that needs consent, if one is known without the card.
 * @example
 * await rehearse('SLE4442', (card, consent) => card.protect(0, 'A2', { consent }));
 * // 'A protected byte can never be written again.'
 */
export async function rehearse<Model extends MemoryCardModel>(
  model: Model,
  step: (card: MemoryCard<Model>, consent: boolean) => Promise<unknown>,
  options?: OpenOptions,
): Promise<string | undefined> {
  let opened = false;
  const exchange = async (): Promise<Uint8Array> => {
    if (opened) throw new Acr3901Error('NO_CARD', 'A rehearsal has no card.');
    return Uint8Array.of(0x90, 0x00);
  };
  const card = await openMemoryCard({ exchange }, model, { ...options, force: true });
  opened = true;
  // With consent first: what is refused even then is not worth asking about.
  for (const consent of [true, false]) {
    try {
      await step(card, consent);
    } catch (error) {
      if (!consent && hasCode(error, 'CONSENT_REQUIRED')) return error.problem;
      if (!hasCode(error, 'NO_CARD')) throw error;
    }
  }
  return undefined;
}

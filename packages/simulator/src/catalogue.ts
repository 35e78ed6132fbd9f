import { Acr3901Error } from '@acr3901/types';
import type { SavedCard, SimulatedCard } from './card.js';
import { CHIP_MODELS, type ChipModel, memoryChip, restoreChip } from './chips/index.js';
import { isoCard, restoreIsoCard } from './iso/card.js';

export type CardName = 'iso' | 'iso-t0' | ChipModel;

/** Every built-in card. */
export const CARD_NAMES: readonly CardName[] = ['iso', 'iso-t0', ...CHIP_MODELS];

/** A new built-in card, by its name in any case. */
export function createCard(name: string): SimulatedCard {
  const found = CARD_NAMES.find((known) => known.toLowerCase() === name.toLowerCase());
  if (!found) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `There is no simulated card "${name}". Choose from ${CARD_NAMES.join(', ')}.`,
    );
  }
  if (found === 'iso' || found === 'iso-t0') return isoCard({ protocol: found === 'iso' ? 1 : 0 });
  return memoryChip(found);
}

/** A built-in card as it was saved. Any other goes to `restoreOther`. */
export function restoreCard(
  saved: SavedCard,
  restoreOther?: (saved: SavedCard) => SimulatedCard,
): SimulatedCard {
  const model = saved?.model;
  if (model === 'iso' || model === 'iso-t0') return restoreIsoCard(saved);
  if (typeof model !== 'string' || CHIP_MODELS.some((chip) => chip === model))
    return restoreChip(saved);
  if (restoreOther) return restoreOther(saved);
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    `The saved card's model is none of ${CARD_NAMES.join(', ')}.`,
    {
      option: 'restoreCard',
      remedy:
        'For a specimen, pass restoreSpecimen of @acr3901/simulator/specimens as restoreCard.',
    },
  );
}

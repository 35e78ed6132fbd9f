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

export function restoreCard(saved: SavedCard): SimulatedCard {
  return saved?.model === 'iso' || saved?.model === 'iso-t0'
    ? restoreIsoCard(saved)
    : restoreChip(saved);
}

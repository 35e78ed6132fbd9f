import { type CardData, type CheckDescription, type Progress, readCard } from '@acr3901/cards';
import type { Card } from '@acr3901/reader';
import { hasCode } from '@acr3901/types';
import type { TaskOptions } from './task.js';

/** `checks` are of this very `data`. A card is `unread` if it came in under another tab. */
export type Reading =
  | { kind: 'known'; data: CardData; checks?: CheckDescription[] }
  | { kind: 'memory' | 'unknown' | 'unread' };

export async function readAnyCard(card: Card, options: TaskOptions<Progress>): Promise<Reading> {
  try {
    return { kind: 'known', data: await readCard(card, { ...options, photo: true }) };
  } catch (error) {
    if (!hasCode(error, 'UNKNOWN_CARD')) throw error;
    return { kind: error.reason === 'memory-card' ? 'memory' : 'unknown' };
  }
}

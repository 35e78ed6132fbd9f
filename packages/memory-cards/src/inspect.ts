import type { CallOptions } from '@acr3901/types';
import type { ErrorCounter } from './codes.js';
import type { ZoneAccess } from './drivers/zoned-chip.js';
import { type Span, spansOf } from './map.js';
import type { MemoryCard } from './open.js';
import type { PasswordName } from './options.js';

/** Each field is there on the models that have such a thing. */
export interface MemoryCardState {
  pageSize?: number;
  /** At the card's one code. */
  attemptsLeft?: number;
  protected?: Span[];
  /** Bits 0 to 2 are FAB, CMA and PER; 0 means blown. */
  fuses?: number;
  zones?: ZoneAccess[];
  passwords?: (PasswordName & ErrorCounter)[];
}

/** Reads what guards a card: counters, protection bits, fuses and zones. It costs no attempt. */
export async function inspectMemoryCard(
  card: MemoryCard,
  options?: CallOptions,
): Promise<MemoryCardState> {
  const state: MemoryCardState = {};
  if ('pageSize' in card) state.pageSize = card.pageSize;
  if ('changeCode' in card)
    state.attemptsLeft = (await card.readErrorCounter(options)).attemptsLeft;
  if ('protect' in card)
    state.protected = spansOf(await card.readProtection(0, card.size, options));
  if (!('presentPassword' in card)) return state;

  const fuses = await card.readFuses(options);
  const zones: ZoneAccess[] = [];
  for (const zone of card.map.regions.keys()) zones.push(await card.readZoneAccess(zone, options));
  const passwords: MemoryCardState['passwords'] = [];
  for (let set = 0; set < (card.map.passwordSets ?? 0); set++) {
    for (const kind of ['write', 'read'] as const) {
      passwords.push({ kind, set, ...(await card.readErrorCounter({ kind, set }, options)) });
    }
  }
  return { fuses, zones, passwords };
}

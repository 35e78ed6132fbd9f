import {
  MEMORY_CARD_MODELS,
  type MemoryCard,
  type MemoryMap,
  memoryMap,
  type PasswordName,
  parseAddress,
} from '@acr3901/memory-cards';
import { usageError } from '../../failure.js';

/** The options that the subcommands share. Each declares those that it uses. */
export interface Flags {
  card?: string;
  pageSize?: string;
  force?: boolean;
  yes?: boolean;
  code?: string;
  unlock?: boolean;
  password?: string[];
  cipher?: string;
  lastAttempt?: boolean;
}

export const parseNumber = (name: string, text: string): number => parseAddress(text, name);

export function parseModel({ card }: Flags): MemoryMap {
  const model = MEMORY_CARD_MODELS.find((name) => name === card?.toUpperCase());
  if (model) return memoryMap(model);
  throw usageError(
    card === undefined
      ? 'Name the chip with --card MODEL. "acr3901 mem info" suggests models from the ATR.'
      : `--card must be one of ${MEMORY_CARD_MODELS.join(', ')}.`,
  );
}

export const PASSWORD_LENGTH = 3;

export function parsePassword(text: string, map: MemoryMap): PasswordName {
  const lastSet = (map.passwordSets ?? 0) - 1;
  if (text === 'secure') return { kind: 'write', set: lastSet };
  const [, kind, set] = /^(read|write):(\d)$/.exec(text) ?? [];
  if ((kind === 'read' || kind === 'write') && Number(set) <= lastSet)
    return { kind, set: Number(set) };
  throw usageError(
    `A password is named read:SET, write:SET or secure, with SET from 0 to ${lastSet}.`,
  );
}

type Method = MemoryCard extends infer Card ? (Card extends unknown ? keyof Card : never) : never;

/** The card, as one of the models that have `method`. */
export function having<Name extends Method>(
  card: MemoryCard,
  method: Name,
  feature: string,
): Extract<MemoryCard, Record<Name, unknown>> {
  if (method in card) return card as Extract<MemoryCard, Record<Name, unknown>>;
  throw usageError(`An ${card.model} has no ${feature}.`);
}

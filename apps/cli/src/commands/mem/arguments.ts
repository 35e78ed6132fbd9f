import {
  MEMORY_CARD_MODELS,
  type MemoryCard,
  type MemoryMap,
  memoryMap,
  type PasswordName,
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

export function parseNumber(name: string, text: string): number {
  if (/^(0x[\da-f]+|\d+)$/i.test(text)) return Number(text);
  throw usageError(`${name} must be a decimal number, or hex after 0x.`);
}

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

/** How many password sets an AT88SC153 or AT88SC1608 has. */
export const passwordSets = ({ type }: MemoryMap): number => (type === 3 ? 2 : 8);

export function parsePassword(text: string, map: MemoryMap): PasswordName {
  const lastSet = passwordSets(map) - 1;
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

// For the compiler alone: it names a built-in card that one of the other lists lacks.
import type { SpecimenType } from '@acr3901/simulator/specimens';
import type * as cards from '../src/index.js';

type None<Missing extends never> = Missing;

/** The type of card that a call such as `readThaiId` gives. */
type TypeReadBy<Call> = Call extends (channel: cards.ApduChannel) => Promise<{ type: infer Type }>
  ? Type
  : never;

type Calls = Omit<typeof cards, 'readCard'>;
type Readers = Calls[keyof Calls & `read${string}`];

export type NotExportedFromIndex = None<Exclude<cards.CardType, TypeReadBy<Readers>>>;
export type WithoutSpecimen = None<Exclude<cards.CardType, SpecimenType>>;
export type WithoutDriver = None<Exclude<SpecimenType, cards.CardType>>;

import type { SavedCard, SimulatedCard } from '../card.js';
import type { BelgianIdFields, BelgianIdOptions } from './cards/belgian-id.js';
import type { EmvFields, EmvOptions } from './cards/emv.js';
import type { EstonianIdFields, EstonianIdOptions } from './cards/estonian-id.js';
import type { GermanEgkFields, GermanEgkOptions } from './cards/german-egk.js';
import type { ItalianCnsFields, ItalianCnsOptions } from './cards/italian-cns.js';
import type { OpenPgpFields, OpenPgpOptions } from './cards/openpgp.js';
import type { PivOptions } from './cards/piv.js';
import type { PivFields } from './cards/piv-objects.js';
import type { SimFields, SimOptions } from './cards/sim.js';
import type { TachographOptions } from './cards/tachograph.js';
import type { TachographFields } from './cards/tachograph-holder.js';
import type { TaiwanNhiFields } from './cards/taiwan-nhi.js';
import type { ThaiIdFields, ThaiIdOptions } from './cards/thai-id.js';

/** For each type, what its card says, and the options that choose among its variants. */
export interface SpecimenShapes {
  'belgian-id': { fields: BelgianIdFields; options: BelgianIdOptions };
  'estonian-id': { fields: EstonianIdFields; options: EstonianIdOptions };
  'thai-id': { fields: ThaiIdFields; options: ThaiIdOptions };
  'italian-cns': { fields: ItalianCnsFields; options: ItalianCnsOptions };
  'german-egk': { fields: GermanEgkFields; options: GermanEgkOptions };
  'taiwan-nhi': { fields: TaiwanNhiFields; options: object };
  piv: { fields: PivFields; options: PivOptions };
  tachograph: { fields: TachographFields; options: TachographOptions };
  emv: { fields: EmvFields; options: EmvOptions };
  sim: { fields: SimFields; options: SimOptions };
  openpgp: { fields: OpenPgpFields; options: OpenPgpOptions };
}

export type SpecimenType = keyof SpecimenShapes;

/** Each field takes the place of the default, whole. `null` leaves it blank on the card. */
export type SpecimenFields<Type extends SpecimenType> = {
  [Name in keyof SpecimenShapes[Type]['fields']]?: SpecimenShapes[Type]['fields'][Name] | null;
};

export type SpecimenOptions<Type extends SpecimenType> = SpecimenShapes[Type]['options'] & {
  /** In place of the usual one. */
  atr?: Uint8Array | string;
};

/** A simulated card of a type that `readCard` knows. */
export interface Specimen<Type extends SpecimenType = SpecimenType> extends SimulatedCard {
  readonly type: Type;
  /** What the card was made with, defaults included and blanks left out. */
  readonly fields: Readonly<SpecimenShapes[Type]['fields']>;
  /** Adds days of a lorry driver's work to a tachograph card, up to ten years in all. */
  readonly drive: Type extends 'tachograph' ? (days: number) => void : undefined;
  /** Answers one APDU at once, with SW1 SW2. */
  exchange(command: Uint8Array): Uint8Array;
  reset(): void;
  /** Its fields, options and counters, PIN included. `restoreSpecimen` brings it back. */
  save(): SavedCard;
}

export type { CardFunction, SavedCard, SimulatedCard } from './card.js';
export type { BelgianIdFields, BelgianIdOptions } from './specimens/cards/belgian-id.js';
export type { EmvFields, EmvOptions } from './specimens/cards/emv.js';
export type { EstonianIdFields, EstonianIdOptions } from './specimens/cards/estonian-id.js';
export type { GermanEgkFields, GermanEgkOptions } from './specimens/cards/german-egk.js';
export type { ItalianCnsFields, ItalianCnsOptions } from './specimens/cards/italian-cns.js';
export type { OpenPgpFields, OpenPgpOptions } from './specimens/cards/openpgp.js';
export type { KdfHash } from './specimens/cards/openpgp-applet.js';
export type { PivOptions } from './specimens/cards/piv.js';
export type { PivFields } from './specimens/cards/piv-objects.js';
export type { SimFields, SimOptions } from './specimens/cards/sim.js';
export type { TachographOptions } from './specimens/cards/tachograph.js';
export { specimenTachographRoots } from './specimens/cards/tachograph-certificates.js';
export type { TachographFields } from './specimens/cards/tachograph-holder.js';
export type { TaiwanNhiFields } from './specimens/cards/taiwan-nhi.js';
export type { ThaiIdFields, ThaiIdOptions } from './specimens/cards/thai-id.js';
export { createSpecimen, restoreSpecimen, SPECIMEN_TYPES } from './specimens/catalogue.js';
export { specimenRoot } from './specimens/kit/certificate.js';
export type { Curve } from './specimens/kit/keys.js';
export type {
  Specimen,
  SpecimenFields,
  SpecimenOptions,
  SpecimenShapes,
  SpecimenType,
} from './specimens/types.js';

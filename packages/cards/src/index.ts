export * from './belgian-id.js';
export { CARD_TYPES, type CardData, type CardType } from './card-data.js';
export {
  type CardDescription,
  type CardField,
  type DescribeCardOptions,
  describeCard,
} from './describe.js';
export type { CardDriver, Clues } from './driver.js';
export * from './emv.js';
export * from './estonian-id.js';
export * from './german-egk.js';
export * from './italian-cns.js';
export * from './openpgp.js';
export * from './piv.js';
export {
  type CardDataWith,
  type IdentifyCardOptions,
  identifyCard,
  type ReadCardOptions,
  readCard,
} from './read-card.js';
export * from './sim.js';
export * from './tachograph.js';
export * from './taiwan-nhi.js';
export * from './thai-id.js';

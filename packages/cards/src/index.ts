export { CARD_DRIVERS, CARD_TYPES, type CardData, type CardType } from './built-in.js';
export type { CardDisplay, CardDriver, FieldDisplay, Person, ProbeHints } from './card-driver.js';
export * from './cards/belgian-id/index.js';
export * from './cards/emv/index.js';
export * from './cards/estonian-id/index.js';
export * from './cards/german-egk/index.js';
export * from './cards/italian-cns/index.js';
export * from './cards/openpgp/index.js';
export * from './cards/piv/index.js';
export * from './cards/sim/index.js';
export * from './cards/tachograph/index.js';
export * from './cards/taiwan-nhi/index.js';
export * from './cards/thai-id/index.js';
export {
  type CardDescription,
  type CardField,
  type DescribeCardOptions,
  describeCard,
} from './describe.js';
export { type DisplayOptions, toPerson } from './person.js';
export {
  type CardDataWith,
  type IdentifyCardOptions,
  identifyCard,
  type ReadCardOptions,
  readCard,
} from './read-card.js';

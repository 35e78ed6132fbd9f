export { CARD_TYPES, type CardData, type CardType } from './card-data.js';
export type { BelgianAddress, BelgianId } from './cards/belgian-id.js';
export {
  type BelgianSignatures,
  readSignedBelgianId,
  type SignedBelgianId,
} from './cards/belgian-signatures.js';
export type { Emv } from './cards/emv.js';
export type { EmvApplication } from './cards/emv-applications.js';
export type { EstonianId } from './cards/estonian-id.js';
export type {
  GermanAddress,
  GermanEgk,
  GermanInsurer,
  GermanPlace,
  GermanPostBox,
} from './cards/german-egk.js';
export type { ItalianAddress, ItalianCns } from './cards/italian-cns.js';
export type { OpenPgp, OpenPgpKey } from './cards/openpgp.js';
export type { Piv, PivCertificate, PivSlot } from './cards/piv.js';
export {
  type PivHash,
  readPivCertificate,
  type SignWithPivOptions,
  signWithPiv,
} from './cards/piv-sign.js';
export type { Sim } from './cards/sim.js';
export type { Tachograph } from './cards/tachograph.js';
export {
  type DownloadTachographOptions,
  downloadTachograph,
  type StoreDownloadDateOptions,
  storeTachographDownloadDate,
} from './cards/tachograph-download.js';
export type { TaiwanNhi } from './cards/taiwan-nhi.js';
export type { ThaiAddress, ThaiId, ThaiName } from './cards/thai-id.js';
export {
  type CardDescription,
  type CardField,
  type DescribeCardOptions,
  describeCard,
} from './describe.js';
export type { CardDriver, Clues, Progress, ReadOptions } from './driver.js';
export type { Sex } from './fields.js';
export {
  type CardDataWith,
  type IdentifyCardOptions,
  identifyCard,
  type ReadCardOptions,
  readCard,
} from './read-card.js';

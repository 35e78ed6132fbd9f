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
export type { KeyOptions } from './signing/find-key.js';
export type { KeyName, SigningHash } from './signing/key-driver.js';
export type { AttemptOptions, PinInput } from './signing/pin-guard.js';
export {
  type ChangePinOptions,
  changePin,
  type NewPinOptions,
  type UnblockPinOptions,
  unblockPin,
} from './signing/pins.js';
export type { SignOptions } from './signing/sign.js';
export { type OpenSignerOptions, openSigner, type Signer } from './signing/signer.js';
export { SIGNING_TYPES, type SigningType } from './signing/signing-types.js';
export { type WebEidOptions, type WebEidToken, webEidToken } from './signing/web-eid.js';
export type { Check, CheckReason, Checks } from './verifying/checks.js';
export { type CheckDescription, describeChecks } from './verifying/describe-checks.js';
export {
  bundledAnchors,
  type VerifiedCard,
  type VerifyCardOptions,
  verifyCard,
} from './verifying/verify-card.js';

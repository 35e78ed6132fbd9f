export type { ApduChannel, CallOptions, ExchangeOptions } from '@acr3901/types';
export {
  type ApduInput,
  type CommandApdu,
  encodeApdu,
  isExtendedApdu,
  type ParsedApdu,
  parseApdu,
  parseResponse,
  type ResponseApdu,
} from './apdu.js';
export {
  type Atr,
  type AtrProblem,
  type AtrSettings,
  atrSettings,
  bitRate,
  parseAtr,
} from './atr.js';
export { type AtrField, explainAtr } from './explain-atr.js';
export {
  explainStatus,
  type StatusExplanation,
} from './explain-status.js';
export { explainTlv, formatTlv, type NamedTlv } from './explain-tlv.js';
export {
  type ReadRecordsOptions,
  readRecords,
  type SelectOptions,
  type SelectTarget,
  select,
} from './files.js';
export {
  type PinOptions,
  type PinSource,
  type PinState,
  pinState,
  type VerifyPinOptions,
  verifyPin,
} from './pin.js';
export { isSplitPin, PinGuard, type PinGuardOptions } from './pin-guard.js';
export { agreedFiDi, encodePps } from './pps.js';
export { type ReadBinaryOptions, readBinary } from './read-binary.js';
export { type CommandOutcome, type Retention, retentionOf } from './retention.js';
export { describeStatus, isSuccess, statusError } from './status.js';
export { toT0Tpdu } from './t0.js';
export { T1Host, type T1Send, type T1Steps } from './t1.js';
export { decodeT1Block, encodeT1Block, type T1Block } from './t1-block.js';
export { encodeTlv, findTlv, parseTlv, type Tlv, type TlvInput, type TlvOptions } from './tlv.js';
export { runAsUnit } from './transaction.js';
export { type CommandOptions, type TransmitOptions, transmit } from './transmit.js';

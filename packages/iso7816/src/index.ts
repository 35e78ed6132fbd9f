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
  type ReadBinaryOptions,
  type ReadRecordsOptions,
  readBinary,
  readRecords,
  type SelectOptions,
  type SelectTarget,
  select,
} from './files.js';
export {
  type PinOptions,
  type PinState,
  pinState,
  type VerifyPinOptions,
  verifyPin,
} from './pin.js';
export { agreedFiDi, encodePps } from './pps.js';
export { describeStatus } from './status.js';
export { toT0Tpdu } from './t0.js';
export { T1Host, type T1Send, type T1Steps } from './t1.js';
export { decodeT1Block, encodeT1Block, type T1Block } from './t1-block.js';
export { encodeTlv, findTlv, parseTlv, type Tlv, type TlvInput } from './tlv.js';
export { type TransmitOptions, transmit } from './transmit.js';
export { runAsUnit } from './unit.js';

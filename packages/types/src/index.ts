export type { MachineCheck } from './check.js';
export { Acr3901Error, type ErrorCode, type ErrorDetails, hasCode } from './error.js';
export { GATT } from './gatt.js';
export type {
  BluetoothEndpoint,
  KeyAttempt,
  KeyAttemptOptions,
  KeyLedger,
  KeyOutcome,
} from './ledger.js';
export type {
  ApduChannel,
  CallOptions,
  Endpoint,
  ExchangeOptions,
  GattLink,
  UsbLink,
} from './links.js';
export type {
  CommonParameters,
  PowerOptions,
  Presence,
  ProtocolParameters,
  Slot,
  SlotCall,
  SlotEvent,
} from './slot.js';

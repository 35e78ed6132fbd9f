export { Acr3901Error, type ErrorCode, type ErrorDetails } from './error.js';
export { GATT } from './gatt.js';
export type { ApduChannel, CallOptions, Endpoint, GattLink, UsbLink } from './links.js';
export type {
  PowerOptions,
  Presence,
  ProtocolParameters,
  Slot,
  SlotCall,
  SlotEvent,
} from './slot.js';

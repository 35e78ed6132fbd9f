export type { CcidMessage, Frame } from '@acr3901/codec';
export type { AtrSettings } from '@acr3901/iso7816';
export type { Acr3901Error, Presence, ProtocolParameters } from '@acr3901/types';
export {
  type Battery,
  BLUETOOTH_COMMANDS,
  type BluetoothCommand,
  type BluetoothReply,
  decodeBattery,
  decodeBluetoothReply,
  decodePresence,
  decodeText,
  firmwareFeatures,
  StatusDecoder,
  type StatusEvent,
} from './bluetooth.js';
export { type ChainPart, chainApdu } from './chain.js';
export { type CcidDescriptor, parseCcidDescriptor } from './descriptor.js';
export { type Escape, escapes, type SleepTime, type TxPower } from './escapes.js';
export {
  chooseParameters,
  DEFAULT_FI_DI,
  decodeParameters,
  encodeParameters,
} from './parameters.js';
export {
  decodeUsbReply,
  NotificationDecoder,
  type UsbCommand,
  type UsbNotification,
  type UsbReply,
  type UsbReplyName,
  usbCommands,
  usbError,
} from './usb.js';

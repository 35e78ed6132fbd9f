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
  usbCommands,
  usbError,
} from './usb.js';

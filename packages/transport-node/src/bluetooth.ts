export type { FoundReader } from '@acr3901-internal/link/advertisement';
export {
  type BluetoothStack,
  type BluetoothStackChoice,
  type BluetoothStackOptions,
  chooseBluetoothStack,
} from './bluetooth/choose.js';
export {
  type BluetoothEndpointOptions,
  bluetoothEndpoint,
} from './bluetooth/endpoint.js';
export { type ScanBluetoothOptions, scanBluetooth } from './bluetooth/scan.js';

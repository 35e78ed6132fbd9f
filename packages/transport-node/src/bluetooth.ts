export {
  bluetoothEndpoint,
  type NobleEndpointOptions,
  nobleEndpoint,
} from './bluetooth/endpoint.js';
export { type ScanBluetoothOptions, scanBluetooth } from './bluetooth/scan.js';

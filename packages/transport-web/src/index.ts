/// <reference types="web-bluetooth" />
export {
  type WebBluetoothEndpoint,
  type WebBluetoothOptions,
  webBluetoothEndpoint,
} from './endpoint.js';
export { type RequestReaderOptions, rememberedReaders, requestReader } from './request.js';
export { webBluetoothProblem } from './support.js';

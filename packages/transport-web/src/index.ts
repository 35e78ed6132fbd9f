export { type WebBluetoothEndpoint, webBluetoothEndpoint } from './endpoint.js';
export { type RequestReaderOptions, requestReader } from './request.js';
export { webBluetoothProblem } from './support.js';

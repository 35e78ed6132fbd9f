export { type RelayEndpoint, type RelayEndpointOptions, relayEndpoint } from './endpoint.js';
export {
  type ForwardEvent,
  type Forwarding,
  type ForwardOptions,
  forwardReader,
} from './forward.js';
export { openRelaySocket, type RelaySocket, type RelaySocketOptions } from './socket.js';
export { MAX_MESSAGE_SIZE } from './wire.js';

export { type RelayEndpoint, type RelayEndpointOptions, relayEndpoint } from './endpoint.js';
export {
  type Forwarding,
  type ForwardOptions,
  forwardReader,
} from './forward.js';
export type { ForwardEvent } from './local-link.js';
export { type KeepForwardingOptions, keepForwarding } from './redial.js';
export { openRelaySocket, type RelaySocket, type RelaySocketOptions } from './socket.js';
export { MAX_MESSAGE_SIZE } from './wire.js';

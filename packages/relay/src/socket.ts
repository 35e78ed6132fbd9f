import { Acr3901Error } from '@acr3901/types';

/** What the relay uses of a WebSocket. The browser's, Node's, React Native's and `ws` all fit. */
export interface RelaySocket {
  binaryType?: string;
  readonly readyState: number;
  /** React Native has none. */
  readonly bufferedAmount?: number;
  /** Sends one binary message. */
  send(data: Uint8Array): void;
  /** Starts the closing handshake. */
  close(code?: number, reason?: string): void;
  /** Hears the socket open. */
  addEventListener(type: 'open', listener: () => void): void;
  /** Hears a failure of the connection. */
  addEventListener(type: 'error', listener: (event: object) => void): void;
  /** Hears each message. The relay takes only binary ones. */
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  /** Hears the socket end. */
  addEventListener(
    type: 'close',
    listener: (event: { code: number; reason: string }) => void,
  ): void;
}

export interface RelaySocketOptions {
  /**
   * Letters, digits and `-_.~`. It is sent as the subprotocol `bearer.TOKEN`: a page cannot set
   * headers, and URLs end up in logs.
   */
  token?: string;
  /** Allows `ws://` to another machine, where the token and the packets travel unprotected. */
  allowInsecure?: boolean;
  /** The class to use where there is no global `WebSocket`, as in Node 20. */
  WebSocket?: new (
    url: string,
    protocols: string[],
  ) => RelaySocket;
}

// React Native's URL cannot parse these. A browser takes a backslash for a slash, so none is allowed.
const ADDRESS =
  /^(wss?):\/\/([^/\\?#]*@)?(\[[\da-f:.]+\]|[^\s/\\?#:@[\]]+)(:\d*)?(\/[^#]*|\?[^#]*)?$/i;
const LOOPBACK = /^(localhost|127(\.\d+){1,3}|\[::1\])$/i;
const refuse = (message: string, cause?: unknown): Acr3901Error =>
  new Acr3901Error('INVALID_ARGUMENT', message, { cause });

/**
 * Starts connecting to a data server, with the subprotocol `acr3901-relay`. Hand the socket
 * straight to `forwardReader`.
 * @example forwardReader(openRelaySocket('wss://cards.example/relay', { token }), endpoint);
 */
export function openRelaySocket(
  url: string,
  options: RelaySocketOptions = {},
): Required<RelaySocket> {
  const { token, allowInsecure, WebSocket = globalThis.WebSocket } = options;
  // No message repeats the address or the token: either may hold a secret.
  const [, scheme, user = '', host, port = '', path = '/'] = ADDRESS.exec(`${url}`.trim()) ?? [];
  if (!scheme || Number(port.slice(1)) > 0xffff) {
    throw refuse("The server's address must be a wss:// or ws:// URL with no #fragment.");
  }
  if (scheme.toLowerCase() === 'ws' && !LOOPBACK.test(host) && allowInsecure !== true) {
    throw refuse('ws:// to another machine exposes the token and the packets. Use wss://.');
  }
  if (token !== undefined && !/^[\w.~-]+$/.test(token)) {
    throw refuse('A token is made of letters, digits and the signs - _ . ~ only.');
  }
  if (!WebSocket) {
    throw new Acr3901Error('UNSUPPORTED', 'There is no WebSocket here. Pass that of `ws`.');
  }
  const address = `${scheme.toLowerCase()}://${user}${host}${port}${path}`;
  try {
    const protocols = ['acr3901-relay', ...(token ? [`bearer.${token}`] : [])];
    return new WebSocket(address, protocols) as Required<RelaySocket>;
  } catch (cause) {
    throw refuse('The connection was not allowed. A page served over HTTPS needs wss://.', cause);
  }
}

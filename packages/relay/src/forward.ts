import { Acr3901Error, type Endpoint, type GattLink } from '@acr3901/types';
import { AttemptGuard } from './attempt-guard.js';
import { type ForwardEvent, LocalLink, type LocalLinkContext } from './local-link.js';
import { checkTimeout, Peer } from './peer.js';
import type { RelaySocket } from './socket.js';
import { violation } from './wire.js';

export interface ForwardOptions {
  /** The longest wait for the server, or for the reader to connect, in milliseconds. Default 30,000. */
  timeout?: number;
  /** Told when the server gets, loses or gives up its link to the reader. */
  onEvent?(event: ForwardEvent): void;
}

export interface Forwarding {
  /** Closes the socket and the link to the reader. */
  close(): Promise<void>;
  /** Resolves when both have ended, with the cause unless the socket was closed normally. */
  readonly closed: Promise<Error | undefined>;
}

/** A forwarder that dials again must not start its count afresh. */
const guards = new WeakMap<Endpoint<GattLink>, AttemptGuard>();

/**
 * The side beside the reader: lets the server on `socket` connect to `endpoint`, as often as it
 * needs. It holds no key, but counts the failed handshakes on that endpoint. Call it before the
 * socket opens, or in its `open` event.
 * @example const forwarding = forwardReader(openRelaySocket(url, { token }), endpoint);
 */
export function forwardReader(
  socket: RelaySocket,
  endpoint: Endpoint<GattLink>,
  options: ForwardOptions = {},
): Forwarding {
  const timeout = checkTimeout(options.timeout);
  if (typeof endpoint?.connect !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Expected an endpoint as the second argument.');
  }
  const guard = guards.get(endpoint) ?? new AttemptGuard();
  guards.set(endpoint, guard);
  guard.newSocket();
  let current: LocalLink | undefined;
  let count = 0;
  let settle: (cause?: Error) => void;
  const closed = new Promise<Error | undefined>((resolve) => {
    settle = resolve;
  });
  const context: LocalLinkContext = {
    endpoint,
    timeout,
    guard,
    send: (message) => peer.send(message),
    // In a task of its own, so that a listener that throws leaves the link in order.
    report: (event) => queueMicrotask(() => options.onEvent?.(event)),
  };
  const peer = new Peer(socket, 'server', timeout, {
    receive(message) {
      const live = current && !current.ended ? current : undefined;
      if (message.type === 'connect') {
        if (live || message.link !== count + 1) throw violation('a "connect" message out of turn');
        current = new LocalLink(context, ++count, current?.released);
      } else if (message.link === 0 || message.link > count) {
        throw violation('a message for no link');
      } else if (live && message.link === count) {
        live.receive(message);
        if (message.type === 'close') context.report({ type: 'released' });
      }
    },
    async ended(cause) {
      current?.end();
      await current?.released;
      settle(cause);
    },
  });
  return {
    closed,
    async close() {
      peer.close();
      await closed;
    },
  };
}

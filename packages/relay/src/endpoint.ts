import { decodeUtf8 } from '@acr3901/codec';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type CallOptions,
  type GattLink,
} from '@acr3901/types';
import { checkTimeout, Peer } from './peer.js';
import { RemoteLink } from './remote-link.js';
import type { RelaySocket } from './socket.js';
import { printable } from './text.js';
import { violation } from './wire.js';

export interface RelayEndpointOptions {
  /**
   * Refuses a reader with any other serial number before the handshake, so that one picked by
   * mistake loses no attempt to another's key. It is no proof of identity: the handshake is.
   */
  serial?: string;
  /** The longest wait for the forwarder, in milliseconds. Default 30,000. */
  timeout?: number;
}

export interface RelayEndpoint extends BluetoothEndpoint {
  /** Ends the link and closes the socket. Closing a `Reader` leaves the socket open. */
  close(): Promise<void>;
  /** Resolves when the socket ends, with the cause unless it was closed normally. */
  readonly closed: Promise<Error | undefined>;
}

async function checkSerial(link: GattLink, expected: string): Promise<void> {
  const text = decodeUtf8(await link.read('serial'));
  const found = text.replace(/\0+$/, '').trim();
  if (found === expected) return;
  throw new Acr3901Error(
    'NOT_FOUND',
    `The forwarded reader is ${printable(found.slice(0, 40))}, not ${expected}. Choose the right reader.`,
    { reason: 'wrong-serial' },
  );
}

/**
 * The server's side: the reader that `forwardReader` offers on the other end of `socket`. It has no
 * storage, so `openBluetooth` needs a `ledger`. A link's `id` and `name` are the forwarder's
 * claims; choose the key by who logged in.
 * @example const reader = await openBluetooth(relayEndpoint(socket, { serial }), { masterKey, ledger: fileLedger() });
 */
export function relayEndpoint(
  socket: RelaySocket,
  options: RelayEndpointOptions = {},
): RelayEndpoint {
  const timeout = checkTimeout(options.timeout);
  let current: RemoteLink | undefined;
  let count = 0;
  let failure: Acr3901Error | undefined;
  let settle: (cause?: Error) => void;
  const closed = new Promise<Error | undefined>((resolve) => {
    settle = resolve;
  });
  const peer = new Peer(socket, 'forwarder', timeout, {
    receive(message) {
      if (message.link === 0 || message.link > count) throw violation('a message for no link');
      if (message.link === count && !current?.ended) current?.receive(message);
    },
    ended(cause) {
      failure =
        cause ?? new Acr3901Error('DISCONNECTED', 'The relay is closed. Forward the reader again.');
      current?.end(failure);
      settle(cause);
    },
  });

  async function connect({ signal, timeout: wait = timeout }: CallOptions = {}): Promise<GattLink> {
    const aborted = (): Acr3901Error =>
      new Acr3901Error('ABORTED', 'Connecting was aborted.', { cause: signal?.reason });
    if (signal?.aborted) throw aborted();
    if (failure) throw new Acr3901Error('DISCONNECTED', failure.message, { cause: failure });
    if (current && !current.ended) {
      throw new Acr3901Error('UNAVAILABLE', 'This relay already carries a link. Close it first.');
    }
    const link = new RemoteLink(peer, ++count, timeout);
    current = link;
    const abort = (): void => link.end(aborted());
    signal?.addEventListener('abort', abort);
    try {
      await link.open(wait);
      if (options.serial !== undefined) await checkSerial(link, options.serial);
      return link;
    } catch (error) {
      link.end();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  return { ledger: 'required', connect, closed, close: async () => peer.close() };
}

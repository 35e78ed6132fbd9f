import { once } from 'node:events';
import type { Socket } from 'node:net';
import { busRefused } from './errors.js';

export const [METHOD_RETURN, ERROR, SIGNAL] = [2, 3, 4];

export interface Call {
  destination: string;
  path: string;
  interface: string;
  member: string;
  signature?: string;
  body?: unknown[];
}

export interface Message extends Partial<Call> {
  type: number;
  sender?: string;
  replySerial?: number;
  errorName?: string;
}

/** A dictionary, as the library reads and writes it. */
export type Entries<Value> = [key: string, value: Value][];
/** A variant, as the library reads it. */
export type Variant = [type: unknown, value: [unknown]];

/** The wire format, which is all that we use of @homebridge/dbus-native. */
export interface Codec {
  marshall(call: Call & { serial: number }): Buffer;
  unmarshalMessages(stream: Socket, onMessage: (message: Message) => void, options: object): void;
}

/** The library is read only on a machine that has a bus. */
export async function loadCodec(): Promise<Codec> {
  // @ts-expect-error The file has no declarations.
  return (await import('@homebridge/dbus-native/lib/message.js')).default;
}

/**
 * Gets the bus to admit us, and returns its id. We name no user, so the bus takes the socket's.
 * The library's client names `getuid()`, which is another number in a rootless container.
 */
export async function authenticate(socket: Socket): Promise<string> {
  socket.write('\0AUTH EXTERNAL\r\nDATA\r\n');
  let replies = '';
  while (true) {
    await once(socket, 'readable');
    replies += socket.read() ?? '';
    const [line, id] = /^(?:OK (\w+)|REJECTED.*|ERROR.*)\r\n/m.exec(replies) ?? [];
    if (!line) continue;
    if (!id) throw busRefused(new Error(line.trim()));
    socket.write('BEGIN\r\n');
    return id;
  }
}

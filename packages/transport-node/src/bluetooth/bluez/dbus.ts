import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';

// The part of @homebridge/dbus-native that we use. Its own declarations leave most of it out.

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
}

export interface Client {
  /** Emits 'message' and 'error'. `guid` is the bus's, once it has admitted us. */
  readonly connection: EventEmitter & { guid?: string };
  invoke(
    call: Call,
    onReply: (error: { name: string; message: string } | null, result: unknown) => void,
  ): void;
}

export const SIGNAL = 4;

/** A dictionary, as the library reads and writes it. */
export type Entries<Value> = [key: string, value: Value][];
/** A variant, as the library reads it. */
export type Variant = [type: unknown, value: [unknown]];

/** Starts to speak D-Bus on a socket. The library is read only on a machine that has a bus. */
export async function createClient(stream: Socket): Promise<Client> {
  const library: { default: unknown } = await import('@homebridge/dbus-native');
  const dbus = library.default as { createClient(options: object): Client };
  return dbus.createClient({ stream, authMethods: ['EXTERNAL'] });
}

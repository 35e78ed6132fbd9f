import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MAX_MESSAGE_SIZE } from '@acr3901/relay';
import { type WebSocket, WebSocketServer } from 'ws';
import type { ReaderRecord } from './registry.js';
import { type Closure, REPLACED, Session, type SessionOptions } from './session.js';

export interface DataServerOptions extends SessionOptions {
  port: number;
  /** The pages that may connect. A program sends no Origin, and needs only its token. */
  origins: string[];
}

export interface DataServer {
  url: string;
  close(): Promise<void>;
}

const PROTOCOL = 'acr3901-relay';
const IN_USE: Closure = [4101, 'This token is in use by another connection.'];
const STOPPING: Closure = [1001, 'The server is stopping.'];

function tokenOf({ headers }: IncomingMessage): string {
  return /(?:^|,)\s*bearer\.([\w.~-]+)/.exec(headers['sec-websocket-protocol'] ?? '')?.[1] ?? '';
}

/** Listens on loopback. Put a proxy that speaks TLS in front of it to serve other machines. */
export async function startDataServer(options: DataServerOptions): Promise<DataServer> {
  const { registry, port, origins, log } = options;
  /** By serial number. */
  const sessions = new Map<string, Session>();

  /** A page cannot see why an upgrade is refused, so a token in use is told on the open socket. */
  async function serve(socket: WebSocket, record: ReaderRecord): Promise<void> {
    const { serial } = record;
    const refusal = sessions.has(serial) ? IN_USE : http.listening ? undefined : STOPPING;
    if (refusal) return socket.on('error', () => {}).close(...refusal);
    const session = new Session(socket, record, options);
    sessions.set(serial, session);
    await session.done;
    sessions.delete(serial);
  }

  /** The reader that a request may forward, or the HTTP status that refuses it. */
  async function admit(request: IncomingMessage): Promise<ReaderRecord | number> {
    const { origin } = request.headers;
    if (origin !== undefined && !origins.includes(origin)) return 403;
    const record = await registry.find(tokenOf(request));
    if (!record) return 401;
    const earlier = sessions.get(record.serial);
    if (earlier && earlier.record.tokenHash !== record.tokenHash) await earlier.end(REPLACED);
    return record;
  }

  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_SIZE,
    handleProtocols: (offered) => offered.has(PROTOCOL) && PROTOCOL,
  });
  const http = createServer((_, response) => response.writeHead(426).end('Use a WebSocket.\n'));
  http.on('upgrade', async (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const record = await admit(request).catch((error: Error) => {
      log(error.message);
      return 500;
    });
    if (typeof record === 'number') {
      log(`Refused a connection: ${STATUS_CODES[record]}`);
      stream.end(`HTTP/1.1 ${record} ${STATUS_CODES[record]}\r\n\r\n`, () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => serve(socket, record));
  });
  await once(http.listen(port, '127.0.0.1'), 'listening');

  return {
    url: `ws://127.0.0.1:${(http.address() as AddressInfo).port}`,
    async close() {
      http.close();
      await Promise.all([...sessions.values()].map((session) => session.end(STOPPING)));
    },
  };
}

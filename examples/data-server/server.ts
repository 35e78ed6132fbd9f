import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { MAX_MESSAGE_SIZE, type RelayEndpoint, relayEndpoint } from '@acr3901/relay';
import { Acr3901Error } from '@acr3901/types';
import { type WebSocket, WebSocketServer } from 'ws';
import type { ReaderRecord, Registry } from './registry.js';

export interface DataServerOptions {
  registry: Registry;
  port: number;
  /** The pages that may connect. A program sends no Origin, and needs only its token. */
  origins: string[];
  /** The application. The reader is closed when this settles, and `signal` fires when it is gone. */
  work(reader: Reader, serial: string, signal: AbortSignal): Promise<void>;
  log(line: string): void;
}

export interface DataServer {
  url: string;
  close(): Promise<void>;
}

const PROTOCOL = 'acr3901-relay';
const REFUSED = 4100;

const isRefusal = (error: unknown): boolean =>
  error instanceof Acr3901Error && ['AUTH_FAILED', 'READER_LOCKED'].includes(error.code);

function tokenOf({ headers }: IncomingMessage): string {
  return /(?:^|,)\s*bearer\.([\w.~-]+)/.exec(headers['sec-websocket-protocol'] ?? '')?.[1] ?? '';
}

/** Every socket means a handshake, so the record, not the socket, remembers a failure. */
async function authenticate(
  registry: Registry,
  record: ReaderRecord,
  endpoint: RelayEndpoint,
): Promise<Reader> {
  const reader = await openBluetooth(endpoint, {
    async masterKey() {
      // Beforehand, so that a dropped socket or a crash cannot earn a doubtful key another try.
      // A key that has worked gets one more, since the network may be to blame.
      await registry.setState(record, record.state === 'proven' ? 'untried' : 'held');
      return record.masterKey;
    },
  });
  await registry.setState(record, 'proven');
  return reader;
}

/** Listens on loopback. Put a proxy that speaks TLS in front of it to serve other machines. */
export async function startDataServer(options: DataServerOptions): Promise<DataServer> {
  const { registry, port, origins, work, log } = options;
  const sessions = new Map<string, Promise<void>>();
  const claimed = new Set<string>();

  async function serve(socket: WebSocket, record: ReaderRecord): Promise<void> {
    const { serial } = record;
    const endpoint = relayEndpoint(socket, { serial });
    const gone = new AbortController();
    endpoint.closed.then(() => gone.abort());
    let reader: Reader | undefined;
    let refused = false;
    try {
      if (record.state === 'held') {
        throw new Error('This key has failed before. Check it, then add the reader anew.');
      }
      reader = await authenticate(registry, record, endpoint);
      log(`${serial}: authenticated`);
      await work(reader, serial, gone.signal);
    } catch (error) {
      refused = isRefusal(error);
      const { message } = error as Error;
      if (!gone.signal.aborted || refused) log(`${serial}: ${message}`);
      socket.close(REFUSED, message.replace(/[^ -~]/g, '?').slice(0, 123));
    }
    if (refused) await registry.setState(record, 'held');
    await reader?.close();
    await endpoint.close();
    log(`${serial}: gone`);
  }

  /** The reader that a request may forward, or the HTTP status that refuses it. */
  async function admit(request: IncomingMessage): Promise<ReaderRecord | number> {
    const { origin } = request.headers;
    if (origin !== undefined && !origins.includes(origin)) return 403;
    const token = tokenOf(request);
    const serial = (await registry.find(token))?.serial;
    if (!serial) return 401;
    if (claimed.has(serial)) return 409;
    claimed.add(serial);
    // Read again now that it is ours: the session before may just have changed its state.
    const record = await registry.find(token).catch(() => undefined);
    if (!record) claimed.delete(serial);
    return record ?? 401;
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
    // `ws` calls back at once, or never if the request is malformed.
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const session = serve(socket, record).catch((error: Error) => log(error.message));
      sessions.set(record.serial, session);
    });
    await sessions.get(record.serial);
    sessions.delete(record.serial);
    claimed.delete(record.serial);
  });
  await once(http.listen(port, '127.0.0.1'), 'listening');

  return {
    url: `ws://127.0.0.1:${(http.address() as AddressInfo).port}`,
    async close() {
      http.close();
      for (const socket of sockets.clients) socket.close(1000);
      await Promise.all(sessions.values());
    },
  };
}

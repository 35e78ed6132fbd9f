import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { MAX_MESSAGE_SIZE, relayEndpoint } from '@acr3901/relay';
import { hasCode } from '@acr3901/types';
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
const BARRED = 'This key has failed before. Check it, then add the reader anew.';

function tokenOf({ headers }: IncomingMessage): string {
  return /(?:^|,)\s*bearer\.([\w.~-]+)/.exec(headers['sec-websocket-protocol'] ?? '')?.[1] ?? '';
}

/** Listens on loopback. Put a proxy that speaks TLS in front of it to serve other machines. */
export async function startDataServer(options: DataServerOptions): Promise<DataServer> {
  const { registry, port, origins, work, log } = options;
  const sessions = new Map<string, Promise<void>>();
  const claimed = new Set<string>();

  async function serve(socket: WebSocket, record: ReaderRecord): Promise<void> {
    const { serial, masterKey } = record;
    const endpoint = relayEndpoint(socket, { serial });
    const gone = new AbortController();
    endpoint.closed.then(() => gone.abort());
    let reader: Reader | undefined;
    try {
      const ledger = await registry.ledgerOf(record);
      reader = await openBluetooth(endpoint, { masterKey, ledger });
      log(`${serial}: authenticated`);
      await work(reader, serial, gone.signal);
    } catch (error) {
      const refused = hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');
      const message = refused && error.reason === 'key-barred' ? BARRED : (error as Error).message;
      if (!gone.signal.aborted || refused) log(`${serial}: ${message}`);
      socket.close(REFUSED, message.replace(/[^ -~]/g, '?').slice(0, 123));
    }
    await reader?.close();
    await endpoint.close();
    log(`${serial}: gone`);
  }

  /** The reader that a request may forward, or the HTTP status that refuses it. */
  async function admit(request: IncomingMessage): Promise<ReaderRecord | number> {
    const { origin } = request.headers;
    if (origin !== undefined && !origins.includes(origin)) return 403;
    const record = await registry.find(tokenOf(request));
    if (!record) return 401;
    if (claimed.has(record.serial)) return 409;
    claimed.add(record.serial);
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

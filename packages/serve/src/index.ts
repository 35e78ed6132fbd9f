import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkInteger, toHex } from '@acr3901/codec';
import type { CardWatch, WatchState } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { parseOrigins, tokenChecker } from './access.js';
import { EventStream } from './event-stream.js';

export type { CardWatch, WatchState };

const LOOPBACK = '127.0.0.1';
/** Any other name is a site's own, which it has made to resolve to this machine. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const MAX_STREAMS = 16;
const MAX_CONNECTIONS = 64;
/** How long a connection may take to make its request, in milliseconds. */
const REQUEST_TIME = 5000;

export interface ServeOptions<Data> {
  /** The pages that may listen, such as `https://desk.example`. There is no default or wildcard. */
  origins: readonly string[];
  /** Keeps out the machine's other users: 16 to 256 letters, digits and `-_.~`. */
  token: string;
  /** 3901 by default. With 0 the system chooses. */
  port?: number;
  /** What a page gets for a state; by default the state itself. Bytes are sent as hex. */
  format?(state: WatchState<Data>): object;
}

export interface WatchServer {
  /** What a page gives to `EventSource`, with `?token=` and the token after it. */
  readonly url: string;
  /** Ends the streams and stops listening. It leaves the watch running. */
  close(): Promise<void>;
}

function replacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // `this` holds the value as it was before a Buffer's own toJSON.
  const original = this[key];
  if (original instanceof Uint8Array) return toHex(original);
  if (!(original instanceof Error)) return value;
  const { code, message, reason, sw } = original as Acr3901Error;
  return { code, message, reason, sw };
}

/** A state that cannot be sent must still replace the one before, which may show a visitor. */
function eventFor<Data>(
  state: WatchState<Data>,
  format: (state: WatchState<Data>) => object,
): string {
  try {
    return JSON.stringify(format(state), replacer);
  } catch (cause) {
    const problem = `The state could not be made into JSON: ${(cause as Error)?.message}`;
    const error = new Acr3901Error('INVALID_ARGUMENT', problem);
    const card = state.card === 'read' ? 'failed' : state.card;
    return JSON.stringify({ link: state.link, card, error }, replacer);
  }
}

/**
 * Streams a watch's state to pages on this machine, as server-sent events. It listens on loopback
 * only, and takes nothing from a page.
 * @example const { url } = await serveWatch(watch, { origins: ['https://desk.example'], token });
 */
export async function serveWatch<Data>(
  watch: Pick<CardWatch<Data>, 'state' | 'subscribe'>,
  options: ServeOptions<Data>,
): Promise<WatchServer> {
  const origins = parseOrigins(options?.origins);
  const isToken = tokenChecker(options.token);
  const { port = 3901, format = (state: WatchState<Data>): object => state } = options;
  checkInteger('The port', port, 0, 0xffff);
  const streams = new Set<EventStream>();

  /** The status and text that answer a request which gets no stream. */
  function plainAnswer({
    method,
    url = '',
    headers,
  }: IncomingMessage): [number, string] | undefined {
    const [path, query] = url.split('?');
    if (!OWN_HOST.test(headers.host ?? '')) return [403, 'Wrong host.'];
    if (!origins.has(headers.origin ?? '')) return [403, 'This origin is not served.'];
    if (method === 'OPTIONS') return [204, ''];
    if (method !== 'GET' || path !== '/events') return [404, 'There is only GET /events.'];
    if (!isToken(new URLSearchParams(query).get('token') ?? '')) return [403, 'Wrong token.'];
    return streams.size < MAX_STREAMS ? undefined : [503, 'Too many pages are listening.'];
  }

  function handle(request: IncomingMessage, response: ServerResponse): void {
    const { origin = '' } = request.headers;
    response.setHeader('cache-control', 'no-store').setHeader('connection', 'close');
    if (origins.has(origin)) {
      response.setHeader('access-control-allow-origin', origin);
      // Chrome wants this before a public site may reach loopback.
      response.setHeader('access-control-allow-private-network', 'true');
    }
    const answer = plainAnswer(request);
    if (answer) {
      response.writeHead(answer[0], { 'content-type': 'text/plain' }).end(answer[1]);
      return;
    }
    const stream = new EventStream(response);
    streams.add(stream);
    response.on('close', () => streams.delete(stream));
    stream.send(eventFor(watch.state, format));
  }

  const server = createServer(
    { requestTimeout: REQUEST_TIME, connectionsCheckingInterval: REQUEST_TIME },
    handle,
  );
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, LOOPBACK), 'listening').catch((cause) => {
    throw new Acr3901Error('UNAVAILABLE', `Cannot listen on port ${port} (${cause.code}).`, {
      cause,
      remedy: 'Stop the program that has it, or choose another port.',
    });
  });
  const unsubscribe = watch.subscribe(() => {
    const event = eventFor(watch.state, format);
    for (const stream of streams) stream.send(event);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/events`,
    close: () =>
      new Promise((resolve) => {
        unsubscribe();
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

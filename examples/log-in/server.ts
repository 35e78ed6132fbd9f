// Hands out challenges, and takes one answer to each. Put it behind TLS.
import { randomBytes, randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { json } from 'node:stream/consumers';
import type { LogInRequest } from './client.js';
import { type Expectation, type Holder, validateToken } from './token.js';

const CHALLENGE_LIFETIME = 5 * 60_000;
const MAX_CHALLENGES = 10_000;
const MAX_BODY = 16_384;

export function createLogInServer(site: Pick<Expectation, 'origin' | 'issuers'>): Server {
  /** By session, oldest first. */
  const challenges = new Map<string, { nonce: string; expires: number }>();

  function challenge(): { session: string; nonce: string } {
    const [oldest] = challenges.keys();
    if (challenges.size >= MAX_CHALLENGES) challenges.delete(oldest);
    const [session, nonce] = [randomUUID(), randomBytes(32).toString('base64')];
    challenges.set(session, { nonce, expires: Date.now() + CHALLENGE_LIFETIME });
    return { session, nonce };
  }

  function logIn(request: LogInRequest): Holder {
    const open = challenges.get(request.session);
    challenges.delete(request.session);
    if (!open || open.expires < Date.now()) throw new Error('The challenge is used or too old.');
    // Your application would start the holder's session here.
    return validateToken(request, { ...site, nonce: open.nonce });
  }

  async function answer(request: IncomingMessage): Promise<object> {
    const { method, url, headers } = request;
    // Another site's page cannot send this type, so it cannot log a visitor in as someone else.
    if (method !== 'POST' || headers['content-type'] !== 'application/json')
      throw new Error('Send JSON with POST.');
    if (!(Number(headers['content-length']) <= MAX_BODY))
      throw new Error(`State the length, which is at most ${MAX_BODY} bytes.`);
    if (url === '/challenge') return challenge();
    if (url === '/log-in') return logIn((await json(request)) as LogInRequest);
    throw new Error('There is no such path.');
  }

  return createServer((request, response) => {
    answer(request).then(
      (body) => response.setHeader('content-type', 'application/json').end(JSON.stringify(body)),
      (error: Error) =>
        response.writeHead(400, { 'content-type': 'text/plain' }).end(error.message),
    );
  });
}

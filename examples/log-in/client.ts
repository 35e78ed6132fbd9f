// The side that has the card. It uses no Node API, so it runs in a page or a phone app too.
import {
  type ApduChannel,
  openSigner,
  type PinInput,
  type WebEidToken,
  webEidToken,
} from '@acr3901/cards';

/** What the server is sent. */
export interface LogInRequest {
  /** Names the challenge that the token answers. */
  session: string;
  token: WebEidToken;
  /** In Base64: the authority between a Belgian certificate and its root. */
  issuer?: string;
}

export interface LogInOptions {
  /** Where requests go. In a page that is `origin` too. */
  server: string;
  origin: string;
  pin: PinInput;
  signal?: AbortSignal;
}

/** Answers the server's challenge with the card, and gives whom the server takes the holder for. */
export async function logIn(
  card: ApduChannel,
  { server, origin, pin, signal }: LogInOptions,
): Promise<unknown> {
  async function post<Answer>(path: string, request: object): Promise<Answer> {
    const response = await fetch(`${server}${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(request),
      signal,
    });
    if (!response.ok) throw new Error(`The server refused: ${await response.text()}`);
    return response.json();
  }
  const signer = await openSigner(card, { key: 'authenticate', signal });
  const [, issuer] = await signer.readChain({ signal });
  const { session, nonce } = await post<{ session: string; nonce: string }>('/challenge', {});
  const token = await webEidToken(signer, { origin, nonce, pin, signal });
  const request: LogInRequest = {
    session,
    token,
    issuer: issuer && btoa(String.fromCharCode(...issuer)),
  };
  return post('/log-in', request);
}

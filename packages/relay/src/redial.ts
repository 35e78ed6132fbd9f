import { type Endpoint, type GattLink, hasCode } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { type ForwardOptions, forwardReader } from './forward.js';
import type { RelaySocket } from './socket.js';

const FIRST_PAUSE = 500;
const LONGEST_PAUSE = 30_000;
/** The close codes for a broken protocol, another version, and what only a person can mend. */
const FINAL_CODES = [4000, 4001, 4100];

export interface KeepForwardingOptions extends ForwardOptions {
  /** Closes the socket, and ends the dialling. */
  signal?: AbortSignal;
  /** Told why the server is out of reach, before each pause. */
  onRetry?(cause: Error): void;
}

/**
 * As `forwardReader`, but it dials again when the server restarts or the network fails, with a
 * growing pause. It resolves when the server closes normally or the signal fires. It rejects if the
 * first socket never opens, or once the server's keys have failed too often, on any sockets.
 * It also rejects if the server closes with the code 4100, as it may for a replaced token.
 * @example await keepForwarding(() => openRelaySocket(url, { token }), endpoint, { signal });
 */
export async function keepForwarding(
  dial: () => RelaySocket,
  endpoint: Endpoint<GattLink>,
  { signal, onRetry, ...options }: KeepForwardingOptions = {},
): Promise<void> {
  let hasOpened = false;
  for (let pause = FIRST_PAUSE; !signal?.aborted; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    const socket = dial();
    let isFinal = false;
    socket.addEventListener('open', () => {
      hasOpened = true;
    });
    socket.addEventListener('close', ({ code }) => {
      isFinal = FINAL_CODES.includes(code);
    });
    const dialledAt = Date.now();
    const { close, closed } = forwardReader(socket, endpoint, options);
    signal?.addEventListener('abort', close);
    const cause = await closed;
    signal?.removeEventListener('abort', close);
    if (!cause) return;
    const mayPass = hasCode(cause, 'UNAVAILABLE', 'DISCONNECTED', 'TIMEOUT');
    if (!hasOpened || isFinal || !mayPass) throw cause;
    if (Date.now() - dialledAt > 2 * LONGEST_PAUSE) pause = FIRST_PAUSE;
    onRetry?.(cause);
    await sleep(pause, signal);
  }
}

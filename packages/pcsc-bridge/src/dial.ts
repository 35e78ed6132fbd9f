import { once } from 'node:events';
import { connect } from 'node:net';
import { Acr3901Error } from '@acr3901/types';
import type { QuickAck } from './quick-ack.js';
import { VpcdLink } from './vpcd.js';

const DIAL_TIMEOUT = 5000;

export async function dial(
  { host, port }: { host: string; port: number },
  signal: AbortSignal,
  quickAck?: QuickAck,
): Promise<VpcdLink> {
  const socket = connect({ host, port });
  const timer = setTimeout(() => socket.destroy(new Error('No answer.')), DIAL_TIMEOUT);
  try {
    await once(socket, 'connect', { signal });
    return new VpcdLink(socket, quickAck);
  } catch (cause) {
    socket.destroy();
    throw new Acr3901Error('UNAVAILABLE', `vpcd does not answer at ${host}, port ${port}.`, {
      cause,
      remedy: 'Install vsmartcard-vpcd and start pcscd.',
    });
  } finally {
    clearTimeout(timer);
  }
}

import {
  type ForwardEvent,
  keepForwarding,
  MAX_MESSAGE_SIZE,
  openRelaySocket,
  type RelaySocket,
} from '@acr3901/relay';
import type { Command } from 'commander';
import { WebSocket } from 'ws';
import type { Context } from '../context.js';
import { describeFailure } from '../failure.js';
import { readText } from '../files.js';
import { withBluetooth } from '../readers.js';

interface RelayOptions {
  tokenFile?: string;
  allowInsecure?: boolean;
}

/** Left to itself, `ws` takes messages of up to 100 MiB before the relay sees them. */
class BoundedSocket extends WebSocket {
  constructor(url: string, protocols: string[]) {
    super(url, protocols, { maxPayload: MAX_MESSAGE_SIZE, perMessageDeflate: false });
  }
}

function print(context: Context, event: ForwardEvent): void {
  if (event.type === 'connected') {
    const { id, name } = event;
    context.event({ event: 'connected', id, name }, `Forwarding ${name ?? id}`);
  } else if (event.type === 'lost') {
    const { error } = describeFailure(event.error);
    context.event({ event: 'lost', error }, `No link to the reader: ${error.message}`);
  } else context.event({ event: 'released' }, 'The server let go of the reader');
}

export function define(command: Command, context: Context): void {
  command
    .description('forward the reader to a data server, which holds the key')
    .argument('<url>', "the server's wss:// or ws:// address")
    .option('--token-file <file>', "a file with the server's token (default: ACR3901_RELAY_TOKEN)")
    .option('--allow-insecure', 'allow ws:// to another machine')
    .action(async (url: string, { tokenFile, allowInsecure }: RelayOptions) => {
      const text =
        tokenFile === undefined
          ? process.env.ACR3901_RELAY_TOKEN
          : await readText(tokenFile, 'the token file');
      const token = text?.trim();
      const { timeout } = context.options;
      const dial = (): RelaySocket => {
        const socket = openRelaySocket(url, { token, allowInsecure, WebSocket: BoundedSocket });
        socket.addEventListener('open', () =>
          context.note('Connected to the server. Ctrl-C stops.'),
        );
        return socket;
      };
      await withBluetooth(context, (endpoint) =>
        keepForwarding(dial, endpoint, {
          timeout,
          signal: context.signal,
          onEvent: (event) => print(context, event),
          onRetry: ({ message }) => context.note(`${message} Dialling again.`),
        }),
      );
    });
}

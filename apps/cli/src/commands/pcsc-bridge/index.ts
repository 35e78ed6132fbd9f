import { once } from 'node:events';
import { connect } from 'node:net';
import { Acr3901Error } from '@acr3901/types';
import { type Command, InvalidArgumentError } from 'commander';
import type { Context } from '../../context.js';
import { withReader } from '../../readers.js';
import { Bridge } from './bridge.js';
import { loadQuickAck, type QuickAck } from './quick-ack.js';
import { VpcdLink } from './vpcd.js';

const LOOPBACK = /^(127(\.\d+){3}|::1|localhost)$/;
const DIAL_TIMEOUT = 5000;

interface Options {
  host: string;
  port: number;
  memoryCard?: boolean;
}

function port(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError('Give a port from 1 to 65535.');
}

async function dial(
  { host, port }: Options,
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
    throw new Acr3901Error(
      'UNAVAILABLE',
      `vpcd does not answer at ${host}, port ${port}. Install vsmartcard-vpcd and start pcscd.`,
      { cause },
    );
  } finally {
    clearTimeout(timer);
  }
}

export function define(command: Command, context: Context): void {
  command
    .description("offer the reader's card to PC/SC programs, through vpcd, until Ctrl-C")
    .option('--host <address>', 'where vpcd listens', '127.0.0.1')
    .option('--port <number>', "vpcd's port; its second slot is on the next", port, 35963)
    .option('--memory-card', 'also offer a card that is mute at power-on')
    .action(async (options: Options) => {
      const { signal } = context;
      if (!LOOPBACK.test(options.host)) {
        context.note(`Warning: APDUs and PINs travel to ${options.host} unencrypted.`);
      }
      const quickAck = await loadQuickAck();
      if (!quickAck && process.platform === 'linux') {
        context.note('Without the optional package koffi, each APDU may take 40 ms longer.');
      }
      await withReader(context, (reader) =>
        new Bridge(reader, {
          signal,
          memoryCard: options.memoryCard,
          dial: () => dial(options, signal, quickAck),
          report: (event) => context.event(event, event.message),
        }).run(),
      );
    });
}

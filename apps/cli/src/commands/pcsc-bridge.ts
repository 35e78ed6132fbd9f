import { bridgeToPcsc } from '@acr3901/pcsc-bridge';
import { type Command, InvalidArgumentError } from 'commander';
import type { Context } from '../context.js';
import { withReader } from '../readers.js';

interface Options {
  host: string;
  port: number;
  memoryCard?: boolean;
}

function port(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError('Give a port from 1 to 65535.');
}

export function define(command: Command, context: Context): void {
  command
    .description("offer the reader's card to PC/SC programs, through vpcd, until Ctrl-C")
    .option('--host <address>', 'where vpcd listens', '127.0.0.1')
    .option('--port <number>', "vpcd's port; its second slot is on the next", port, 35963)
    .option('--memory-card', 'also offer a card that is mute at power-on')
    .action((options: Options) =>
      withReader(context, (reader) =>
        bridgeToPcsc(reader, {
          ...options,
          signal: context.signal,
          onEvent: (event) => context.event(event, event.message),
          onWarning: (message) => context.note(`Warning: ${message}`),
        }),
      ),
    );
}

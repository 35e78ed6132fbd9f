import { type BridgeEvent, bridgeToPcsc } from '@acr3901/pcsc-bridge';
import type { Command } from 'commander';
import { port } from '../arguments.js';
import type { Context } from '../context.js';
import { describeFailure } from '../failure.js';
import { withReader } from '../readers.js';

interface Options {
  host: string;
  port: number;
  allowInsecure?: boolean;
  memoryCard?: boolean;
}

function print(context: Context, { error, ...event }: BridgeEvent): void {
  const message = error ? describeFailure(error).error.message : event.message;
  context.event({ ...event, message }, message);
}

export function define(command: Command, context: Context): void {
  command
    .description("offer the reader's card to PC/SC programs, through vpcd, until Ctrl-C")
    .option('--host <address>', 'where vpcd listens', '127.0.0.1')
    .option('--port <number>', "vpcd's port; its second slot is on the next", port(1), 35963)
    .option('--allow-insecure', 'allow another machine as --host; PINs travel there unencrypted')
    .option('--memory-card', 'also offer a card that is mute at power-on')
    .action((options: Options) =>
      withReader(context, (reader) =>
        bridgeToPcsc(reader, {
          ...options,
          signal: context.signal,
          onEvent: (event) => print(context, event),
          onWarning: (message) => context.note(`Warning: ${message}`),
        }),
      ),
    );
}

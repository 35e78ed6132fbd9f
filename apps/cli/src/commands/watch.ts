import type { Command } from 'commander';
import type { Context } from '../context.js';
import { type Open, withOpener } from '../readers.js';
import { durationOption, reportEvents, untilStopped, withWatch } from '../watching.js';

const reporting =
  (open: Open, context: Context): Open =>
  async (options) => {
    const reader = await open(options);
    try {
      await reportEvents(reader, context, options?.signal);
      return reader;
    } catch (error) {
      await reader.close();
      throw error;
    }
  };

export function define(command: Command, context: Context): void {
  command
    .description('print card, sleep, battery and link events until Ctrl-C')
    .addOption(durationOption())
    .action(({ duration }: { duration?: number }) =>
      withOpener(context, (open) =>
        withWatch(reporting(open, context), context, { read() {}, duration }, untilStopped),
      ),
    );
}

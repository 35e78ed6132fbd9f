import { setTimeout as sleep } from 'node:timers/promises';
import type { Reader } from '@acr3901/reader';
import { type ErrorCode, hasCode } from '@acr3901/types';
import type { Command } from 'commander';
import { seconds } from '../arguments.js';
import type { Context } from '../context.js';
import { withReader } from '../readers.js';

const RETRY_TIME = 1000;
const PASSING: ErrorCode[] = ['NOT_FOUND', 'UNAVAILABLE', 'TIMEOUT', 'DISCONNECTED'];

/** Reports events, and connects again after a lost link, until the signal ends it. */
export async function watch(
  reader: Reader,
  output: Pick<Context, 'event'>,
  signal: AbortSignal,
): Promise<void> {
  let linked = false;
  reader.on('cardInserted', () => output.event({ event: 'cardInserted' }, 'Card inserted'));
  reader.on('cardRemoved', () => output.event({ event: 'cardRemoved' }, 'Card removed'));
  reader.on('sleep', () => output.event({ event: 'sleep' }, 'The reader is asleep'));
  reader.on('battery', (battery) =>
    output.event({ event: 'battery', battery }, `Battery: ${battery.state}`),
  );
  reader.on('disconnected', () => {
    linked = false;
    output.event({ event: 'disconnected' }, 'The link is lost; trying again');
  });

  while (!signal.aborted) {
    try {
      // Only while the link is down: polling would keep the reader from sleeping.
      if (!linked) {
        const card = await reader.presence({ signal });
        const { id, name } = reader;
        linked = true;
        output.event(
          { event: 'connected', id, name, card },
          `Watching ${name ?? id}; card ${card}`,
        );
      }
    } catch (error) {
      if (!hasCode(error, ...PASSING) && !signal.aborted) throw error;
    }
    await sleep(RETRY_TIME, undefined, { signal }).catch(() => {});
  }
}

export function define(command: Command, context: Context): void {
  command
    .description('print card, sleep, battery and link events until Ctrl-C')
    .option('--duration <seconds>', 'stop after this long', seconds)
    .action(({ duration }: { duration?: number }) =>
      withReader(context, (reader) => {
        const stop = new AbortController();
        if (duration) setTimeout(() => stop.abort(), duration);
        return watch(reader, context, AbortSignal.any([context.signal, stop.signal]));
      }),
    );
}

import { type CardWatch, type Reader, type WatchOptions, watchCards } from '@acr3901/reader';
import { MAX_DELAY } from '@acr3901-internal/async/timers';
import { Option } from 'commander';
import { seconds } from './arguments.js';
import type { Context } from './context.js';
import { describeFailure } from './failure.js';
import type { Open } from './readers.js';

interface Options<Data> {
  read: WatchOptions<Data>['read'];
  /** In milliseconds. */
  duration?: number;
}

export const durationOption = (): Option =>
  new Option('--duration <seconds>', 'stop watching after this long').argParser(seconds);

export const LINK_LOST = 'The link is lost';

/** An `open` that says on stderr when the link comes and goes. */
export const announcing =
  (open: Open, context: Context): Open =>
  async (options) => {
    const reader = await open(options);
    context.note(`Watching ${reader.name ?? reader.id}`);
    reader.on('disconnected', () => context.note(`${LINK_LOST}; trying again`));
    return reader;
  };

/** Prints the reader's events from here on, after one that says what is connected. */
export async function reportEvents(
  reader: Reader,
  output: Pick<Context, 'event'>,
  signal?: AbortSignal,
): Promise<void> {
  const { id, name } = reader;
  const card = await reader.presence({ signal });
  output.event({ event: 'connected', id, name, card }, `Watching ${name ?? id}; card ${card}`);
  reader.on('cardInserted', () => output.event({ event: 'cardInserted' }, 'Card inserted'));
  reader.on('cardRemoved', () => output.event({ event: 'cardRemoved' }, 'Card removed'));
  reader.on('sleep', () => output.event({ event: 'sleep' }, 'The reader is asleep'));
  reader.on('battery', (battery) =>
    output.event({ event: 'battery', battery }, `Battery: ${battery.state}`),
  );
  reader.on('disconnected', () => output.event({ event: 'disconnected' }, LINK_LOST));
}

/**
 * Gives `work` a watch that ends at Ctrl-C or after `duration`, and says why it waits for the
 * reader. A watch that never reached the reader fails.
 */
export async function withWatch<Data>(
  open: Open,
  context: Context,
  { read, duration }: Options<Data>,
  work: (watch: CardWatch<Data>) => Promise<void>,
): Promise<void> {
  let hasOpened = false;
  let failure: unknown;
  let lastNote: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  const watch = watchCards(open, { read, signal: context.signal });
  watch.subscribe(({ link, error }) => {
    // From the end of the first attempt to connect, since a scan alone takes seconds.
    if (duration && link !== 'stopped') timer ??= setTimeout(watch.close, duration);
    hasOpened ||= link === 'connected';
    if (link === 'connected') lastNote = undefined;
    if (link !== 'connecting' || !error) return;
    failure = error;
    const note = `Waiting for the reader: ${describeFailure(error).error.message}`;
    if (note !== lastNote) context.note(...note.split('\n'));
    lastNote = note;
  });
  // A simulated reader has no handle that would keep Node running.
  const keepAlive = setInterval(() => {}, MAX_DELAY);
  try {
    await work(watch);
  } finally {
    clearInterval(keepAlive);
    clearTimeout(timer);
    await watch.close();
  }
  if (!hasOpened && failure && !context.signal.aborted) throw failure;
}

/** Waits for the watch to end, and throws what ended it. */
export async function untilStopped(watch: CardWatch<unknown>): Promise<void> {
  for await (const _ of watch);
}

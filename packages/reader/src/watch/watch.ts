import { Acr3901Error, hasCode } from '@acr3901/types';
import { sleep } from '@acr3901-internal/async/timers';
import { wait } from '@acr3901-internal/async/wait';
import type { Reader } from '../api/reader.js';
import type { CardWatch, OpenForWatch, WatchOptions } from '../api/watch.js';
import { asError, checkIsSignal, ignore } from '../errors.js';
import { ASYNC_DISPOSE, ASYNC_ITERATOR } from '../symbols.js';
import { CardLoop } from './card-loop.js';
import { WatchStore } from './store.js';

const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 8000;
/** How long `close` waits for an `open` that overlooks its signal. */
const CLOSE_TIME = 5000;
const USAGE = 'Call it as watchCards(() => openBluetooth(endpoint), { read: readCard }).';
/** These share their codes with failures that pass. */
const LASTING_REASONS = [
  'bundled',
  'closed',
  'module-missing',
  'no-permission',
  'no-storage',
  'no-watcher',
  'restart-needed',
];

/** Whether waiting may mend a failure to open. A second reader in range may be only passing by. */
function mayPass(error: unknown, hasOpened: boolean): boolean {
  if (!(error instanceof Acr3901Error)) return false;
  // Once bluetoothd has started, the module that stands in for it is not needed.
  if ((error.cause as Acr3901Error | undefined)?.reason === 'no-service') return true;
  if (LASTING_REASONS.includes(error.reason ?? '')) return false;
  if (error.reason === 'several-readers') return hasOpened;
  return hasCode(
    error,
    'NOT_FOUND',
    'UNAVAILABLE',
    'TIMEOUT',
    'DISCONNECTED',
    'PROTOCOL',
    'READER_ERROR',
    'AUTH_REQUIRED',
  );
}

function checkReader(reader: Reader): Reader {
  if (typeof reader?.waitForCard === 'function') return reader;
  throw new Acr3901Error('INVALID_ARGUMENT', "watchCards' first function gave no reader.", {
    remedy: USAGE,
  });
}

/** Opens the reader, and again after each lost link, with a pause that grows until a link lasts. */
async function keepOpen<Data>(
  open: OpenForWatch,
  loop: CardLoop<Data>,
  store: WatchStore<Data>,
  signal: AbortSignal,
): Promise<void> {
  let hasOpened = false;
  for (let pause = FIRST_PAUSE; !signal.aborted; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    let reader: Reader | undefined;
    try {
      reader = checkReader(await open({ signal }));
      hasOpened = true;
      const openedAt = performance.now();
      await loop.serve(reader, signal);
      if (performance.now() - openedAt > LONGEST_PAUSE) pause = FIRST_PAUSE;
    } catch (error) {
      if (!mayPass(error, hasOpened)) throw error;
      store.set({ link: 'connecting', card: 'unknown', error: asError(error) });
    } finally {
      await reader?.close();
    }
    await sleep(pause, signal);
  }
}

/**
 * Reads every card that comes, all day. It outlasts a reader that is off, asleep, out of range or
 * unplugged, by calling `open` again, and it sends nothing while nothing happens. A card that stayed
 * in through that is read again, and is not given twice if the result is the same.
 * @example
 * const watch = watchCards(() => openBluetooth(endpoint, { masterKey }), { read: readCard });
 * for await (const { data, error } of watch) console.log(error?.message ?? toPerson(data)?.fullName);
 */
export function watchCards<Data>(open: OpenForWatch, options: WatchOptions<Data>): CardWatch<Data> {
  if (typeof open !== 'function' || typeof options?.read !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'watchCards needs two functions.', {
      remedy: USAGE,
    });
  }
  if (options.signal) checkIsSignal(options.signal);
  const store = new WatchStore<Data>();
  const life = new AbortController();
  const stop = (error?: Error): void => {
    if (life.signal.aborted) return;
    options.signal?.removeEventListener('abort', onAbort);
    life.abort();
    store.stop(error);
  };
  const onAbort = (): void => stop();
  options.signal?.addEventListener('abort', onAbort);
  if (options.signal?.aborted) stop();

  const loop = new CardLoop(store, options.read);
  const running = keepOpen(open, loop, store, life.signal).catch((error) => stop(asError(error)));
  const close = (): Promise<void> => {
    stop();
    return wait(running, 'Closing', { timeout: CLOSE_TIME }).catch(ignore);
  };
  return {
    get state() {
      return store.state;
    },
    subscribe: (listener) => store.subscribe(listener),
    close,
    [ASYNC_DISPOSE]: close,
    [ASYNC_ITERATOR]() {
      const results = store.iterate();
      return {
        // The loop ends only once the reader is free again.
        async next() {
          const next = await results
            .next()
            .catch((error) => close().then(() => Promise.reject(error)));
          if (next.done) await close();
          return next;
        },
        return: () => close().then(() => ({ value: undefined, done: true })),
      };
    },
  };
}

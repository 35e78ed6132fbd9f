import { Acr3901Error, type CallOptions } from '@acr3901/types';

/** Far longer than a handshake. */
const LONGEST_WAIT = 120_000;
/** Another tab's write to `localStorage` may arrive after its lock does, and nothing says when. */
const SPREAD_TIME = 50;

export type EndTurn = () => Promise<void>;

/** Waits for a turn. Once the signal fires it may give up, or take the turn all the same. */
export type AskTurn = (signal: AbortSignal) => Promise<EndTurn>;

/** Puts the caller's limits on the wait. `rival` is such as `another attempt with this key`. */
export function awaitTurn(
  ask: AskTurn,
  rival: string,
  { signal, timeout = LONGEST_WAIT }: CallOptions = {},
): Promise<EndTurn> {
  return new Promise((resolve, reject) => {
    const waiting = new AbortController();
    const stopWatching = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    };
    const giveUp = (error: unknown): void => {
      stopWatching();
      waiting.abort();
      reject(error);
    };
    const onAbort = (): void =>
      giveUp(new Acr3901Error('ABORTED', `Stopped waiting for ${rival}.`));
    const timer = setTimeout(
      () => giveUp(new Acr3901Error('TIMEOUT', `Waited ${timeout} ms in vain for ${rival}.`)),
      // A longer delay would overflow, and fire at once.
      Math.min(timeout, 2 ** 31 - 1),
    );
    if (signal?.aborted) return onAbort();
    signal?.addEventListener('abort', onAbort);
    ask(waiting.signal).then((endTurn) => {
      stopWatching();
      if (waiting.signal.aborted) void endTurn();
      else resolve(endTurn);
    }, giveUp);
  });
}

/** The end of the last turn that was asked for under each name. */
export type Queue = Map<string, Promise<void>>;

/** A turn among the callers that share `queue`. */
export async function queueTurn(queue: Queue, name: string): Promise<EndTurn> {
  const previous = queue.get(name);
  let end = (): void => {};
  const own = new Promise<void>((resolve) => {
    end = resolve;
  });
  queue.set(name, own);
  await previous;
  return async () => {
    if (queue.get(name) === own) queue.delete(name);
    end();
  };
}

/** A turn among the tabs of a site, which share its `localStorage`. Elsewhere there is none. */
function siteTurn(name: string, signal: AbortSignal): Promise<(() => void) | undefined> {
  return new Promise((resolve) => {
    const doWithout = (): void => resolve(undefined);
    const locks = typeof document === 'undefined' ? undefined : globalThis.navigator?.locks;
    if (!locks) return doWithout();
    // A sandboxed frame is refused locks, but shares no storage either.
    locks
      .request(name, { signal }, () => new Promise<void>((end) => resolve(end)))
      .catch(doWithout);
  });
}

/** One for all storages, since different objects may wrap the same records. */
const programQueue: Queue = new Map();

/** A turn among all the callers in this program, and in the site's other tabs. */
export async function sharedTurn(name: string, signal: AbortSignal): Promise<EndTurn> {
  const endProgramTurn = await queueTurn(programQueue, name);
  const endSiteTurn = await siteTurn(name, signal);
  if (endSiteTurn) await new Promise((resolve) => setTimeout(resolve, SPREAD_TIME));
  return () => {
    endSiteTurn?.();
    return endProgramTurn();
  };
}

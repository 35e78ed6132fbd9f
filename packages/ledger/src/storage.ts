import { Acr3901Error } from '@acr3901/types';
import { Mutex } from '@acr3901-internal/async/mutex';
import { sleep } from '@acr3901-internal/async/timers';
import { createLedger, type Ledger, type LedgerOptions } from './ledger.js';
import type { Unlock } from './lock.js';
import { Records, type Store } from './records.js';

/** What `localStorage` and React Native's `AsyncStorage` have in common. Any method may be async. */
export interface KeyStorage {
  /** The item's text, or nothing if there is none. */
  getItem(name: string): string | null | undefined | PromiseLike<string | null | undefined>;
  /** Stores the text. It must outlast a restart once this has returned or resolved. */
  setItem(name: string, value: string): unknown;
  /** Deletes the item, if there is one. */
  removeItem(name: string): unknown;
}

/** Another tab's write to `localStorage` may arrive after its lock does, and nothing says when. */
const SPREAD_TIME = 50;

/** Throws `INVALID_ARGUMENT` unless `storage` has the three methods. */
export function checkStorage(storage: KeyStorage): void {
  const methods = ['getItem', 'setItem', 'removeItem'] as const;
  if (methods.every((method) => typeof storage?.[method] === 'function')) return;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    'The storage needs getItem, setItem and removeItem, as localStorage has them.',
  );
}

/** A lock for each reader. */
function localLocks(): (reader: string) => Promise<Unlock> {
  const mutexes = new Map<string, Mutex>();
  return async (reader) => {
    const mutex = mutexes.get(reader) ?? new Mutex();
    mutexes.set(reader, mutex);
    const release = await mutex.acquire();
    return async () => release();
  };
}

/** One for all storages, since different objects may wrap the same records. */
const lockInProgram = /* @__PURE__ */ localLocks();

/** A lock among the tabs of a site, which share its `localStorage`. Elsewhere there is none. */
function lockInSite(reader: string, signal: AbortSignal): Promise<(() => void) | undefined> {
  return new Promise((resolve) => {
    const doWithout = (): void => resolve(undefined);
    const locks = typeof document === 'undefined' ? undefined : globalThis.navigator?.locks;
    if (!locks) return doWithout();
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    // A sandboxed frame is refused locks, but shares no storage either.
    locks.request(`acr3901-key.${reader}`, { signal }, hold).catch(doWithout);
  });
}

async function lockEverywhere(reader: string, signal: AbortSignal): Promise<Unlock> {
  const unlockProgram = await lockInProgram(reader);
  const unlockSite = await lockInSite(reader, signal);
  if (unlockSite) await sleep(SPREAD_TIME);
  return () => {
    unlockSite?.();
    return unlockProgram();
  };
}

function recordsIn(storage: KeyStorage, lock: Store['lock']): Records {
  // Some secure stores allow no other punctuation.
  const item = (group: string, name: string): string => `acr3901-key.${group}.${name}`;
  return new Records({
    get: async (group, name) => storage.getItem(item(group, name)),
    set: async (group, name, text) => storage.setItem(item(group, name), text),
    remove: async (group, name) => storage.removeItem(item(group, name)),
    lock,
    remedy: "Check that the ledger's storage is allowed, and has room.",
  });
}

/**
 * Remembers which keys failed on which readers, so that no restart can lock one. It stores
 * fingerprints, never keys. Attempts take turns within the program, and among a site's tabs.
 * @example await openBluetooth(endpoint, { masterKey, ledger: keyLedger(AsyncStorage) });
 */
export function keyLedger(storage: KeyStorage, options: LedgerOptions = {}): Ledger {
  checkStorage(storage);
  return createLedger(recordsIn(storage, lockEverywhere), options);
}

/** A ledger that a restart empties. It suits simulated readers and tests. */
export function memoryLedger(options: LedgerOptions = {}): Ledger {
  const items = new Map<string, string>();
  const storage: KeyStorage = {
    getItem: (name) => items.get(name),
    setItem: (name, value) => items.set(name, value),
    removeItem: (name) => items.delete(name),
  };
  return createLedger(recordsIn(storage, localLocks()), options);
}

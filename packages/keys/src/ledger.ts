import { toMasterKey } from '@acr3901/auth';
import { concatBytes, encodeUtf8, toHex } from '@acr3901/codec';
import { Acr3901Error, type KeyAttempt, type KeyLedger } from '@acr3901/types';
import { sha256 } from '@noble/hashes/sha2.js';
import { checkStorage, type KeyStorage, memoryStorage } from './storage.js';
import { awaitTurn, type EndTurn, type Queue, queueTurn, sharedTurn } from './turns.js';
import {
  checkVerdict,
  decodeVerdict,
  encodeVerdict,
  pendingVerdict,
  type Verdict,
} from './verdict.js';

/** A `KeyLedger` whose records can also be read and corrected. A key is 16 bytes, or their hex. */
export interface Ledger extends KeyLedger {
  /** How the latest attempt ended, or `undefined` if there has been none. */
  verdict(readerId: string, key: Uint8Array | string): Promise<Verdict | undefined>;
  /** Enters what you have learnt elsewhere. */
  record(readerId: string, key: Uint8Array | string, verdict: Verdict): Promise<void>;
  /** Makes the key as good as untried. Never call it in a loop: that is how readers are locked. */
  forget(readerId: string, key: Uint8Array | string): Promise<void>;
}

export interface LedgerOptions {
  /** Keeps apart readers that share an id, such as two simulated ones. Default `'ble'`. */
  scope?: string;
  /** Lets this ledger's first attempt through, whatever is on record. Set it at a person's word only. */
  force?: boolean;
}

/** Where a ledger keeps its records, each under the fingerprints of a reader and a key. */
export interface Shelf extends KeyStorage {
  nameOf(reader: string, key: string): string;
  takeTurn(name: string, signal: AbortSignal): Promise<EndTurn>;
  /** What to do if it fails. */
  remedy: string;
}

/** Names a reader, or with `key` a key on that reader. The key cannot be worked out from it. */
export function fingerprint(
  { scope = 'ble' }: LedgerOptions,
  readerId: string,
  key: ArrayLike<number> = [],
): string {
  const digest = sha256(concatBytes(encodeUtf8(`${scope}\0${readerId}\0`), key));
  return toHex(digest.subarray(0, 16)).toLowerCase();
}

function noStorage({ remedy }: Shelf, cause: unknown): Acr3901Error {
  const why = `${(cause as Error)?.message ?? cause}`.replace(/\.?$/, '.');
  return new Acr3901Error(
    'UNAVAILABLE',
    `No key is tried, since there is nowhere to remember a wrong one. ${why}`,
    { cause, reason: 'no-storage', remedy },
  );
}

export async function useShelf<Result>(shelf: Shelf, work: () => Result): Promise<Awaited<Result>> {
  try {
    return await work();
  } catch (cause) {
    throw noStorage(shelf, cause);
  }
}

export function ledgerOn(shelf: Shelf, options: LedgerOptions): Ledger {
  let force = options.force === true;
  const nameOf = (readerId: string, key: Uint8Array | string): string =>
    shelf.nameOf(fingerprint(options, readerId), fingerprint(options, readerId, toMasterKey(key)));

  async function read(name: string): Promise<Verdict | undefined> {
    const text = await useShelf(shelf, () => shelf.getItem(name));
    return text === null || text === undefined ? undefined : decodeVerdict(text);
  }

  async function write(name: string, verdict: Verdict | undefined): Promise<void> {
    await useShelf(shelf, () =>
      verdict ? shelf.setItem(name, encodeVerdict(verdict)) : shelf.removeItem(name),
    );
  }

  /** A storage that drops a record in silence would allow attempts without end. */
  async function writeAndCheck(name: string, verdict: Verdict): Promise<void> {
    await write(name, verdict);
    if ((await read(name)) === verdict) return;
    throw noStorage(shelf, new Error('The storage did not give back what was written to it.'));
  }

  function attempt(name: string, before: Verdict | undefined, endTurn: EndTurn): KeyAttempt {
    let pending: Promise<void> | undefined;
    return {
      beforeProof() {
        pending = writeAndCheck(name, pendingVerdict(before));
        return pending;
      },
      async end(outcome) {
        try {
          // A handshake may be given up in mid-write, and that write must not land last.
          await pending?.catch(() => {});
          // If one of these fails, the pending verdict stands, which errs on the safe side.
          if (outcome === 'accepted') await write(name, 'worked');
          if (outcome === 'refused') await write(name, 'failed');
          if (outcome === 'unsent' && pending) await write(name, before);
        } finally {
          await endTurn();
        }
      },
    };
  }

  return {
    verdict: async (readerId, key) => read(nameOf(readerId, key)),
    record: async (readerId, key, verdict) => write(nameOf(readerId, key), verdict),
    forget: async (readerId, key) => write(nameOf(readerId, key), undefined),
    async begin(readerId, key, call) {
      const name = nameOf(readerId, key);
      const ask = (signal: AbortSignal): Promise<EndTurn> =>
        useShelf(shelf, () => shelf.takeTurn(name, signal));
      const endTurn = await awaitTurn(ask, 'another attempt with this key', call);
      try {
        const before = await read(name);
        if (!force) checkVerdict(before);
        force = false;
        return attempt(name, before, endTurn);
      } catch (error) {
        await endTurn();
        throw error;
      }
    },
  };
}

const shelfIn = (storage: KeyStorage, takeTurn: Shelf['takeTurn']): Shelf => ({
  // Some secure stores allow no other punctuation.
  nameOf: (reader, key) => `acr3901-key.${reader}.${key}`,
  getItem: (name) => storage.getItem(name),
  setItem: (name, value) => storage.setItem(name, value),
  removeItem: (name) => storage.removeItem(name),
  takeTurn,
  remedy: "Check that the ledger's storage is allowed, and has room.",
});

/**
 * Remembers which keys failed on which readers, so that no restart tries one again. It stores
 * fingerprints, never keys.
 * @example await openBluetooth(endpoint, { masterKey, ledger: keyLedger(localStorage) });
 */
export function keyLedger(storage: KeyStorage, options: LedgerOptions = {}): Ledger {
  checkStorage(storage);
  return ledgerOn(shelfIn(storage, sharedTurn), options);
}

/** A ledger that a restart empties. It suits simulated readers and tests. */
export function memoryLedger(options: LedgerOptions = {}): Ledger {
  const queue: Queue = new Map();
  const shelf = shelfIn(memoryStorage(), (name) => queueTurn(queue, name));
  return ledgerOn(shelf, options);
}

import { concatBytes, encodeUtf8, toHex } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import { sha256 } from '@noble/hashes/sha2.js';
import { type Unlock, waitForLock } from './lock.js';
import { isVerdict, type Verdict } from './verdict.js';

/** Where a ledger keeps its records: named items, in a group for each reader. */
export interface Store {
  get(group: string, name: string): Promise<string | null | undefined>;
  set(group: string, name: string, text: string): Promise<unknown>;
  remove(group: string, name: string): Promise<unknown>;
  lock(group: string, signal: AbortSignal): Promise<Unlock>;
  /** What to do if it fails. */
  remedy: string;
}

/** What is known of a reader, whatever the key. */
export interface ReaderRecord {
  /** Handshakes in a row that did not succeed. */
  failures: number;
  /** Whether any key has ever worked on it. */
  known: boolean;
  /** The fingerprint of the key that worked last, unless that has since failed or been replaced. */
  provenKey?: string;
}

const VERSION = 1;
const FORMATS = {
  verdict: 'acr3901-key-verdict',
  reader: 'acr3901-key-reader',
  alias: 'acr3901-key-alias',
};
const NEW_READER: ReaderRecord = { failures: 0, known: false };
/** A damaged count must not pass for one that allows a handshake. */
const DAMAGED_READER: ReaderRecord = { failures: 99, known: true };

/** Names a reader, or with `key` a key on that reader. The key cannot be worked out from it. */
export function fingerprint(scope: string, readerId: string, key: ArrayLike<number> = []): string {
  const digest = sha256(concatBytes(encodeUtf8(`${scope}\0${readerId}\0`), key));
  return toHex(digest.subarray(0, 16)).toLowerCase();
}

/** A key on a reader, as the fingerprints that name its record. */
export interface KeyName {
  reader: string;
  key: string;
}

/** Reads and writes the stored formats. Every failure of the store is `UNAVAILABLE`. */
export class Records {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  lock(reader: string, options?: CallOptions): Promise<Unlock> {
    const acquire = (signal: AbortSignal): Promise<Unlock> =>
      this.use(() => this.#store.lock(reader, signal));
    return waitForLock(acquire, 'another attempt on this reader', options);
  }

  async verdict({ reader, key }: KeyName): Promise<Verdict | undefined> {
    const record = await this.#read('verdict', reader, key);
    if (!record) return undefined;
    return isVerdict(record.verdict) ? record.verdict : 'unreadable';
  }

  async setVerdict({ reader, key }: KeyName, verdict: Verdict | undefined): Promise<void> {
    if (verdict) await this.#write('verdict', reader, key, { verdict });
    else await this.use(() => this.#store.remove(reader, key));
  }

  async reader(reader: string): Promise<ReaderRecord> {
    const record = await this.#read('reader', reader, 'reader');
    if (!record) return NEW_READER;
    const { failures, known, provenKey } = record as Partial<ReaderRecord>;
    if (failures === undefined || !Number.isInteger(failures) || failures < 0)
      return DAMAGED_READER;
    return { failures, known: known === true, provenKey };
  }

  setReader(reader: string, record: ReaderRecord): Promise<void> {
    return this.#write('reader', reader, 'reader', record);
  }

  /** The serial number of the reader that last had this link id. */
  async alias(link: string): Promise<string | undefined> {
    const { serial } = (await this.#read('alias', link, 'alias')) ?? {};
    return typeof serial === 'string' ? serial : undefined;
  }

  async setAlias(link: string, serial: string): Promise<void> {
    if ((await this.alias(link)) !== serial) await this.#write('alias', link, 'alias', { serial });
  }

  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (cause) {
      const why = `${(cause as Error)?.message ?? cause}`.replace(/\.?$/, '.');
      throw new Acr3901Error(
        'UNAVAILABLE',
        `No key is tried, since there is nowhere to remember a wrong one. ${why}`,
        { cause, reason: 'no-storage', remedy: this.#store.remedy },
      );
    }
  }

  /** A record that is damaged, or from a later release, has no members. */
  async #read(
    kind: keyof typeof FORMATS,
    group: string,
    name: string,
  ): Promise<Record<string, unknown> | undefined> {
    const text = await this.use(() => this.#store.get(group, name));
    if (text === null || text === undefined) return undefined;
    try {
      const record = JSON.parse(text);
      return record.format === FORMATS[kind] && record.version === VERSION ? record : {};
    } catch {
      return {};
    }
  }

  #write(kind: keyof typeof FORMATS, group: string, name: string, members: object): Promise<void> {
    const text = `${JSON.stringify({ format: FORMATS[kind], version: VERSION, ...members })}\n`;
    return this.use(async () => {
      await this.#store.set(group, name, text);
      // A storage that drops a record in silence would allow attempts without end.
      const stored = await this.#store.get(group, name);
      if (stored === text) return;
      // What comes back as anything but text would read as damaged, and bar the key.
      if (typeof stored !== 'string') await this.#store.remove(group, name);
      throw new Error('The storage did not give back what was written to it.');
    });
  }
}

import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import type { KeyLedger, Verdict } from '@acr3901/keys';
import { type FileLedger, fileLedger, writeAtomically } from '@acr3901/keys/node';
import { Acr3901Error } from '@acr3901/types';

/** What each state means to the ledger. A `held` key is not tried until someone adds it anew, by force. */
const VERDICTS = {
  untried: undefined,
  proven: 'worked',
  held: 'failed',
} satisfies Record<string, Verdict | undefined>;

export type KeyState = keyof typeof VERDICTS;

export interface ReaderRecord {
  version: 1;
  serial: string;
  masterKey: string;
  tokenHash: string;
  /** Where the key starts from. From its first handshake on, the ledger knows better. */
  state: KeyState;
}

/** It names a file, so it must not hold a path. */
const SERIAL = /^[\w-]{1,40}$/;
const hash = (token: string): Buffer => createHash('sha256').update(token).digest();

/** A damaged state must not pass for one that allows a handshake. */
const isSound = ({ version, masterKey, tokenHash, state }: ReaderRecord): boolean =>
  version === 1 &&
  fromHex(masterKey).length === 16 &&
  fromHex(tokenHash).length === 32 &&
  Object.keys(VERDICTS).includes(state);

/** A file per reader. A real deployment would keep these records in a database or a key vault. */
export class Registry {
  readonly #folder: string;
  readonly #ledger: FileLedger;

  constructor(folder: string) {
    this.#folder = folder;
    this.#ledger = fileLedger({ folder: join(folder, 'ledger') });
  }

  /**
   * Stores a reader's key, in place of any earlier one, and returns its new token. The reader's
   * failed handshakes still count, unless `force` clears them.
   */
  async add(serial: string, keyHex: string, { force = false } = {}): Promise<string> {
    const key = fromHex(keyHex);
    if (!SERIAL.test(serial) || key.length !== 16) {
      throw new Acr3901Error(
        'INVALID_ARGUMENT',
        'Give a serial number such as RR305-000123, and a master key of 32 hex digits.',
      );
    }
    if (force) await this.#ledger.forgetReader(serial);
    const token = `${serial}.${randomBytes(24).toString('base64url')}`;
    const tokenHash = toHex(hash(token));
    await this.#write({ version: 1, serial, masterKey: toHex(key), tokenHash, state: 'untried' });
    return token;
  }

  /** The one reader that a token stands for. */
  async find(token: string): Promise<ReaderRecord | undefined> {
    const [serial] = token.split('.');
    const record = SERIAL.test(serial) ? await this.#read(serial) : undefined;
    return record && timingSafeEqual(hash(token), fromHex(record.tokenHash)) ? record : undefined;
  }

  /** Whether the record's token is still the reader's. `add` usually runs in another process. */
  async isCurrent({ serial, tokenHash }: ReaderRecord): Promise<boolean> {
    return (await this.#read(serial).catch(() => undefined))?.tokenHash === tokenHash;
  }

  /** Every socket means a handshake, so the ledger, not the socket, remembers a failure. */
  async ledgerOf({ serial, masterKey, tokenHash, state }: ReaderRecord): Promise<KeyLedger> {
    const ledger = this.#ledger;
    if (state === 'held' || !(await ledger.verdict(serial, masterKey))) {
      // Version 0.1 stored its verdicts in a scope for each token.
      const byToken = fileLedger({ folder: join(this.#folder, 'ledger'), scope: tokenHash });
      const stored = state === 'held' ? undefined : await byToken.verdict(serial, masterKey);
      const verdict = stored ?? VERDICTS[state];
      if (verdict) await ledger.record(serial, masterKey, verdict);
    }
    // The forwarder can claim any id or name, so the records go by the token's serial number.
    return {
      begin: (_claimedId, key, options) =>
        ledger.begin(serial, key, { ...options, serial: undefined }),
    };
  }

  async #read(serial: string): Promise<ReaderRecord | undefined> {
    try {
      const record: ReaderRecord = JSON.parse(await readFile(this.#path(serial), 'utf8'));
      if (record.serial === serial && isSound(record)) return record;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    }
    // Without a cause: a JSON error quotes the text, which holds the key.
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `The record of ${serial} is unreadable. Add it anew.`,
    );
  }

  async #write(record: ReaderRecord): Promise<void> {
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    await writeAtomically(this.#path(record.serial), `${JSON.stringify(record, null, 2)}\n`);
  }

  #path(serial: string): string {
    return join(this.#folder, `${serial}.json`);
  }
}

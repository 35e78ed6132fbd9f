import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { mkdir, open, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/**
 * An `untried` key gets one handshake. A `held` key has failed, or may have, and gets none until
 * someone adds it anew.
 */
export type KeyState = 'untried' | 'proven' | 'held';

export interface ReaderRecord {
  version: 1;
  serial: string;
  masterKey: string;
  tokenHash: string;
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
  ['untried', 'proven', 'held'].includes(state);

/** A file per reader. A real deployment would keep these records in a database or a key vault. */
export class Registry {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Stores a reader's key, in place of any earlier one, and returns its new token. */
  async add(serial: string, keyHex: string): Promise<string> {
    const key = fromHex(keyHex);
    if (!SERIAL.test(serial) || key.length !== 16) {
      throw new Acr3901Error(
        'INVALID_ARGUMENT',
        'Give a serial number such as RR305-000123, and a master key of 32 hex digits.',
      );
    }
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

  async setState(record: ReaderRecord, state: KeyState): Promise<void> {
    // The reader may have been added anew while this connection lasted.
    const stored = await this.#read(record.serial);
    if (stored?.tokenHash === record.tokenHash) await this.#write({ ...stored, state });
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
    const draft = `${this.#path(record.serial)}.${process.pid}`;
    const file = await open(draft, 'w', 0o600);
    try {
      await file.writeFile(`${JSON.stringify(record, null, 2)}\n`);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, this.#path(record.serial));
  }

  #path(serial: string): string {
    return join(this.#folder, `${serial}.json`);
  }
}

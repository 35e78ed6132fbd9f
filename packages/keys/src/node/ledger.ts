import { access, constants, lstat, mkdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import {
  fingerprint,
  type Ledger,
  type LedgerOptions,
  ledgerOn,
  type Shelf,
  useShelf,
} from '../ledger.js';
import { errnoOf, fileError, writeAtomically } from './files.js';
import { fileTurn } from './lock.js';
import { stateFolder } from './state-folder.js';

export interface FileLedgerOptions extends LedgerOptions {
  /** Where the records are. By default they are shared with the `acr3901` command. */
  folder?: string;
}

export interface FileLedger extends Ledger {
  /** Drops the records of all the reader's keys, when its id has passed to a new reader. */
  forgetReader(readerId: string): Promise<void>;
}

async function claim(folder: string): Promise<string> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await access(folder, constants.W_OK);
    return folder;
  } catch (error) {
    throw fileError(`write to ${folder}`, error);
  }
}

/** A service account often has no home to write to, and still must not repeat a wrong key. */
async function claimTemporary(): Promise<string> {
  const user = process.getuid?.();
  const folder = await claim(join(tmpdir(), `acr3901-keys-${user ?? 'user'}`));
  const found = await lstat(folder);
  if (found.isDirectory() && (user === undefined || found.uid === user)) return folder;
  throw new Error(`${folder} belongs to someone else.`);
}

const claimShared = (): Promise<string> => claim(join(stateFolder(), 'keys')).catch(claimTemporary);

/**
 * A ledger in files, which processes share by taking turns.
 * @example await openBluetooth(bluetoothEndpoint(), { masterKey, ledger: fileLedger() });
 */
export function fileLedger(options: FileLedgerOptions = {}): FileLedger {
  const given = options.folder === undefined ? undefined : resolve(options.folder);
  let folder = given;
  const pathOf = async (name: string): Promise<string> => {
    folder ??= await claimShared();
    return join(folder, name);
  };
  const writablePathOf = async (name: string): Promise<string> => {
    const path = await pathOf(name);
    await claim(dirname(path));
    return path;
  };

  const shelf: Shelf = {
    // One small file for each pair, so that attempts with other pairs need not wait.
    nameOf: (reader, key) => join(reader, `${key}.json`),
    getItem: async (name) =>
      // A record that is there but cannot be read counts as damaged.
      readFile(await pathOf(name), 'utf8').catch((error) =>
        errnoOf(error) === 'ENOENT' ? undefined : '',
      ),
    setItem: async (name, text) => writeAtomically(await writablePathOf(name), text),
    removeItem: async (name) => rm(await pathOf(name), { recursive: true, force: true }),
    takeTurn: async (name, signal) => fileTurn(await writablePathOf(name), signal),
    remedy: `${given ? 'Give the ledger' : 'Set XDG_STATE_HOME to'} a folder that you can write to.`,
  };
  return {
    ...ledgerOn(shelf, options),
    async forgetReader(readerId) {
      await useShelf(shelf, () => shelf.removeItem(fingerprint(options, readerId)));
    },
  };
}

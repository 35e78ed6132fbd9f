import { access, constants, lstat, mkdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createLedger, DEFAULT_SCOPE, type Ledger, type LedgerOptions } from '../ledger.js';
import { fingerprint, Records } from '../records.js';
import { errnoOf, fileError, writeAtomically } from './files.js';
import { acquireFile } from './lock.js';
import { stateFolder } from './state-folder.js';

export interface FileLedgerOptions extends LedgerOptions {
  /** Where the records are. By default they are shared with the `acr3901` command. */
  folder?: string;
}

export interface FileLedger extends Ledger {
  /** Drops all the records of a reader, when its id and serial number have passed to a new one. */
  forgetReader(readerId: string): Promise<void>;
}

/** The folders that records are read from, the newest records first, and the one to write to. */
interface Folders {
  readable(): Promise<string[]>;
  writable(): Promise<string>;
}

const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

async function makeWritable(folder: string): Promise<string> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await access(folder, constants.W_OK);
    return folder;
  } catch (error) {
    throw fileError(`write to ${folder}`, error);
  }
}

async function checkOwner(folder: string): Promise<string> {
  const [user, found] = [process.getuid?.(), await lstat(folder)];
  if (found.isDirectory() && (user === undefined || found.uid === user)) return folder;
  throw new Error(`${folder} belongs to someone else.`);
}

/**
 * A service account often has no home to write to, and a disk may turn read-only. Records then go
 * to a temporary folder, and those in both folders hold.
 */
function sharedFolders(): Folders {
  const main = (): string => join(stateFolder(), 'keys');
  const spare = (): string => join(tmpdir(), `acr3901-keys-${process.getuid?.() ?? 'user'}`);
  return {
    readable: async () => [
      ...((await succeeds(checkOwner(spare()))) ? [spare()] : []),
      ...((await succeeds(access(main(), constants.X_OK))) ? [main()] : []),
    ],
    writable: () => makeWritable(main()).catch(() => makeWritable(spare()).then(checkOwner)),
  };
}

const oneFolder = (folder: string): Folders => ({
  readable: async () => [folder],
  writable: async () => folder,
});

/**
 * A ledger in files. The machine's processes take turns at it, but not those of different
 * containers. `bluetoothEndpoint` brings the default one.
 * @example await openBluetooth(endpoint, { masterKey, ledger: fileLedger({ folder: '/data/keys' }) });
 */
export function fileLedger(options: FileLedgerOptions = {}): FileLedger {
  const { folder: given, scope = DEFAULT_SCOPE } = options;
  const folders = given === undefined ? sharedFolders() : oneFolder(resolve(given));
  const writableGroup = async (group: string): Promise<string> =>
    makeWritable(join(await folders.writable(), group));
  const removeAll = async (path: string): Promise<void> => {
    for (const folder of await folders.readable()) {
      await rm(join(folder, path), { recursive: true, force: true });
    }
  };

  const records = new Records({
    async get(group, name) {
      for (const folder of await folders.readable()) {
        try {
          return await readFile(join(folder, group, `${name}.json`), 'utf8');
        } catch (error) {
          // A record that is there but cannot be read counts as damaged.
          if (!['ENOENT', 'ENOTDIR'].includes(errnoOf(error))) return '';
        }
      }
      return undefined;
    },
    async set(group, name, text) {
      const [folder, file] = [await folders.writable(), join(group, `${name}.json`)];
      await makeWritable(join(folder, group));
      await writeAtomically(join(folder, file), text);
      // A copy in the folder that is read first would hide this one.
      const [first] = await folders.readable();
      if (first !== folder) await rm(join(first, file), { force: true });
    },
    remove: (group, name) => removeAll(join(group, `${name}.json`)),
    lock: async (group, signal) => acquireFile(join(await writableGroup(group), 'reader'), signal),
    remedy: `${given ? 'Give the ledger' : 'Set XDG_STATE_HOME to'} a folder that you can write to.`,
  });
  return {
    ...createLedger(records, options),
    async forgetReader(readerId) {
      const serial = await records.alias(fingerprint(scope, readerId));
      for (const id of [serial ?? readerId, readerId]) {
        await records.use(() => removeAll(fingerprint(scope, id)));
      }
    },
  };
}

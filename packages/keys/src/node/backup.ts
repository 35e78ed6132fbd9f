import { randomBytes } from 'node:crypto';
import { mkdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError, lockFile, stateFolder, writeAtomically } from '@acr3901/ledger/node';
import type { BackupStore } from '../backup.js';

export interface FileBackup extends BackupStore {
  readonly path: string;
}

function newPath(): string {
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  return join(stateFolder(), 'key-backups', `${time}-${randomBytes(2).toString('hex')}.json`);
}

async function holds(path: string, text: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile() || found.size !== Buffer.byteLength(text)) return false;
  return text === (await readFile(path, 'utf8').catch(() => undefined));
}

/**
 * A backup in a file that only its owner can read: by default a new one under `key-backups` in
 * the state folder. A file that holds anything else is never replaced.
 */
export function fileBackup(file?: string): FileBackup {
  const path = file ?? newPath();
  const locked = async (work: () => Promise<void>): Promise<void> => {
    const unlock = await lockFile(path);
    await work().finally(unlock);
  };
  return {
    path,
    async create(text) {
      if (file === undefined) {
        await mkdir(dirname(path), { recursive: true, mode: 0o700 }).catch((error) => {
          throw fileError(`make ${dirname(path)} for the backup`, error);
        });
      }
      await locked(async () => {
        // What a killed rotation leaves must not block the same rotation.
        const replace = (await holds(path, '')) || (await holds(path, text));
        await writeAtomically(path, text, { replace });
      });
    },
    update: (text) => locked(() => writeAtomically(path, text)),
    discard: (text) =>
      locked(async () => {
        if (await holds(path, text)) await rm(path);
      }),
  };
}

import { randomUUID } from 'node:crypto';
import { link, lstat, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Acr3901Error } from '@acr3901/types';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EEXIST: 'it exists already, and is left as it is',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

export const errnoOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** One of Node's file errors in plain words. `action` is such as `read the key file key.txt`. */
export function fileError(action: string, cause: unknown): Acr3901Error {
  const why = CAUSES[errnoOf(cause)] ?? (cause as Error).message;
  return new Acr3901Error('INVALID_ARGUMENT', `Cannot ${action}: ${why}.`, { cause });
}

/** The file that writing to `path` would replace: through a symbolic link, its target. */
export async function targetOf(path: string): Promise<string> {
  const target = await realpath(path).catch(() => path);
  const found = await stat(target).catch(() => undefined);
  // A rename would put a file in the place of /dev/null or a FIFO.
  if (found && !found.isFile() && !found.isDirectory()) throw new Error('it is not a regular file');
  return target;
}

/** Makes a new name in the folder survive a power cut. Windows cannot open a folder for that. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

/** Gives the draft a name that is free. The name never stands for anything but the whole draft. */
async function publish(draft: string, target: string): Promise<void> {
  try {
    await link(draft, target);
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') throw error;
    // FAT drives have no hard links.
    const found = await lstat(target).catch(() => undefined);
    if (found) throw new Error(CAUSES.EEXIST);
    await rename(draft, target);
  }
}

/**
 * Writes a file whole or not at all, and flushes it to disk. Only its owner may read it, since it
 * holds keys or card data. With `replace` off, a file that exists is an error.
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { replace = true }: { replace?: boolean } = {},
): Promise<void> {
  try {
    const target = await targetOf(path);
    const draft = `${target}.${randomUUID()}.tmp`;
    try {
      const file = await open(draft, 'wx', 0o600);
      try {
        await file.writeFile(content);
        await file.sync();
      } finally {
        await file.close();
      }
      await (replace ? rename : publish)(draft, target);
    } finally {
      await rm(draft, { force: true }).catch(() => {});
    }
    await syncFolder(dirname(target));
  } catch (error) {
    throw fileError(`write ${path}`, error);
  }
}

import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm } from 'node:fs/promises';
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

/** `action` is such as `read the key file key.txt`. */
export function fileError(action: string, cause: unknown): Acr3901Error {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new Acr3901Error('INVALID_ARGUMENT', `Cannot ${action}: ${CAUSES[code] ?? message}.`, {
    cause,
  });
}

/** Reads text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export async function readText(path: string, what: string): Promise<string> {
  const bytes = await readFile(path).catch((error) => {
    throw fileError(`read ${what} ${path}`, error);
  });
  // Every file read here starts with an ASCII character, so a zero byte gives UTF-16 away.
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0);
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0);
  if (bigEndian && bytes.length % 2 === 0) bytes.swap16();
  return new TextDecoder(littleEndian || bigEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Makes a new name in the folder survive a power cut. Windows cannot open a folder for that. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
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
  // Through a symbolic link, it is the target that is replaced.
  const target = await realpath(path).catch(() => path);
  const temporary = `${target}.${randomUUID()}.tmp`;
  try {
    const file = await open(temporary, 'wx', 0o600);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    // Claims the name first: a hard link would be neater, but FAT drives have none.
    if (!replace) await (await open(target, 'wx', 0o600)).close();
    await rename(temporary, target);
    await syncFolder(dirname(target));
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw fileError(`write ${path}`, error);
  }
}

import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { Acr3901Error } from '@acr3901/types';
import { usageError } from './failure.js';
import { decodeText } from './text.js';

const MIB = 2 ** 20;
export const MAX_TEXT = 16 * MIB;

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

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A thread that waits on a FIFO or a terminal holds up any exit, except death by the signal. */
function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** Reads at most `limit` bytes from a path or a stream. `what` is such as `the script a.txt`. */
export async function readBytes(
  source: string | Readable,
  what: string,
  { limit = MAX_TEXT, signal }: { limit?: number; signal?: AbortSignal } = {},
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const found = typeof source === 'string' ? await stat(source) : undefined;
    if (found && !found.isFile()) for (const name of SIGNALS) process.on(name, dieOf);
    // A pipe has no size, so the count below decides for it.
    if (found && found.size > limit) size = Infinity;
    else {
      const stream = typeof source === 'string' ? createReadStream(source) : source;
      for await (const chunk of signal ? addAbortSignal(signal, stream) : stream) {
        size += chunk.length;
        if (size > limit) break;
        chunks.push(chunk);
      }
    }
  } catch (error) {
    if (signal?.aborted) throw new Acr3901Error('ABORTED', `Stopped reading ${what}.`);
    throw fileError(`read ${what}`, error);
  } finally {
    for (const name of SIGNALS) process.off(name, dieOf);
  }
  if (size <= limit) return Buffer.concat(chunks);
  const most = limit >= MIB ? `${limit / MIB} MB` : `${limit / 1024} kB`;
  throw usageError(`Cannot read ${what}: it is larger than the limit of ${most}.`);
}

/** Reads a text file in any encoding that `decodeText` knows. */
export async function readText(path: string, what: string): Promise<string> {
  return decodeText(await readBytes(path, `${what} ${path}`));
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
    // The rename would put a file in the place of /dev/null or a FIFO.
    const found = await stat(target).catch(() => undefined);
    if (found && !found.isFile() && !found.isDirectory())
      throw new Error('it is not a regular file');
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

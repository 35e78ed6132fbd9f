import { access, constants, lstat, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Acr3901Error } from '@acr3901/types';
import { Option } from 'commander';
import { usageError } from './failure.js';
import { fileError, readBytes, writeAtomically } from './files.js';
import { readKeyFile } from './keys/master-key.js';

/** As in a key file, a rotation's backup, the simulator's state and a PEM file. */
const KEY_IN_TEXT = /^\W*[\dA-F]{32}\W*$|Key": ?"[\dA-F]{32}"|PRIVATE KEY-----/i;
const LARGEST_FILE_WITH_KEY = 16 * 2 ** 20;

export interface DestinationOptions {
  /** The value of `--overwrite`. */
  overwrite?: boolean;
  /** The files that the command reads, which it must not replace. */
  inputs?: (string | undefined)[];
}

/** A file that a command may save its result in. */
export interface Destination {
  readonly path: string;
  /** Checks again, since a card can take minutes, and writes the file whole or not at all. */
  write(content: string | Uint8Array): Promise<void>;
  /** Deletes the file, if `write` could have replaced it. */
  remove(): Promise<void>;
}

export const overwriteOption = (): Option =>
  new Option('--overwrite', 'replace a file that exists, unless it holds a key');

async function holdsKey(path: string, size: number): Promise<boolean> {
  if (size > LARGEST_FILE_WITH_KEY) return false;
  if (await readKeyFile(path).catch(() => undefined)) return true;
  const bytes = await readBytes(path, path, { limit: LARGEST_FILE_WITH_KEY });
  // Without its zeros, ASCII saved as UTF-16 or UTF-32 matches too.
  return KEY_IN_TEXT.test(bytes.toString('latin1').replaceAll('\0', ''));
}

/** Throws unless `path` may be written, and says whether a file is there. */
async function check(path: string, { overwrite, inputs }: DestinationOptions): Promise<boolean> {
  const cannotWrite = (cause: unknown): never => {
    throw fileError(`write ${path}`, cause);
  };
  if (path === '-') throw usageError('Name a file; - does not mean the standard output here.');
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' && path !== '' ? lstat(path).catch(() => {}) : cannotWrite(error),
  );
  await access(dirname(path), constants.W_OK).catch(cannotWrite);
  if (!existing) return false;
  if (!existing.isFile()) throw usageError(`${path} is not a regular file.`);
  for (const input of inputs ?? []) {
    const found = await stat(input ?? '').catch(() => undefined);
    if (found?.ino === existing.ino && found.dev === existing.dev) {
      throw usageError(`${path} is also an input of this command. Choose another name.`);
    }
  }
  if (await holdsKey(path, existing.size)) {
    throw usageError(`${path} holds a key, and is never replaced. Choose another name.`);
  }
  // An empty file, as mktemp leaves it, has nothing to lose.
  if (overwrite || existing.size === 0) return true;
  throw new Acr3901Error('CONSENT_REQUIRED', `${path} exists already.`, {
    option: 'overwrite',
    remedy: 'Choose another name, or pass --overwrite to replace it.',
  });
}

/** Call this before opening the reader: it finds out that the result can be saved, and nothing lost. */
export async function checkDestination(
  path: string,
  options: DestinationOptions = {},
): Promise<Destination> {
  await check(path, options);
  let isOurs = false;
  const checkAgain = (): Promise<boolean> =>
    check(path, { ...options, overwrite: options.overwrite || isOurs });
  return {
    path,
    async write(content) {
      await writeAtomically(path, content, { replace: await checkAgain() });
      isOurs = true;
    },
    async remove() {
      if (!(await checkAgain())) return;
      // Emptied first, because `rm` would take away a symbolic link and leave its target.
      await writeAtomically(path, '');
      await rm(path, { force: true });
      isOurs = false;
    },
  };
}

/** For a command that is about to write raw bytes to the standard output. */
export function checkRawOutput(alternative: string): void {
  if (!process.stdout.isTTY) return;
  throw usageError(`Raw bytes could upset the terminal. Redirect them, or ${alternative}.`);
}

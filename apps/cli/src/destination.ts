import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { usageError } from './failure.js';
import { fileError, readText } from './files.js';
import { readKeyFile } from './keys/master-key.js';

/** As in the backup of a key rotation, and in the simulator's state. */
const KEY_IN_JSON = /Key": ?"[\dA-F]{32}"/i;

async function holdsKey(file: string): Promise<boolean> {
  if (await readKeyFile(file).catch(() => undefined)) return true;
  return KEY_IN_JSON.test(await readText(file, 'the file').catch(() => ''));
}

/**
 * Finds out before the card is used that its result can be saved, and that a slip of the hand will
 * not put it in the place of a master key, or of one of the command's `inputs`.
 */
export async function checkDestination(file: string, ...inputs: string[]): Promise<void> {
  if (file === '-') throw usageError('Name a file; - does not mean the standard output here.');
  const existing = await stat(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' || file === '') throw fileError(`write ${file}`, error);
  });
  await access(dirname(file), constants.W_OK).catch((error) => {
    throw fileError(`write ${file}`, error);
  });
  if (!existing) return;
  if (!existing.isFile()) throw usageError(`${file} is not a regular file.`);
  if (await holdsKey(file)) throw usageError(`${file} holds a master key. Choose another name.`);
  for (const input of inputs) {
    const found = await stat(input).catch(() => undefined);
    if (found?.ino === existing.ino && found.dev === existing.dev) {
      throw usageError(`${file} is also an input of this command. Choose another name.`);
    }
  }
}

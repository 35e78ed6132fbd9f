import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fromHex } from '@acr3901/codec';
import { usageError } from '../failure.js';
import { fileError, readText, writeAtomically } from '../files.js';
import { toJson } from '../output.js';
import { stateFolder } from '../state-folder.js';
import { KEY_LENGTH } from './master-key.js';

const FORMAT = 'acr3901-key-backup';
const VERSION = 1;

/** The keys of one rotation. `c1` is added before the rewrite is sent; without it, none was. */
export interface Backup {
  reader?: string;
  oldKey: Uint8Array;
  newKey: Uint8Array;
  c1?: Uint8Array;
}

/** The keys that a reader may hold after a rotation. */
export const CANDIDATES = ['new', 'old', 'chained'] as const;
export type Candidate = (typeof CANDIDATES)[number];

export async function newBackupPath(): Promise<string> {
  const folder = join(stateFolder(), 'key-backups');
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error) => {
    throw fileError(`make ${folder} for the backup (--backup names another place)`, error);
  });
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  return join(folder, `${time}-${randomBytes(2).toString('hex')}.json`);
}

export function writeBackup(
  path: string,
  backup: Backup,
  options: { replace: boolean },
): Promise<void> {
  const text = toJson({ format: FORMAT, version: VERSION, ...backup });
  return writeAtomically(path, `${JSON.stringify(JSON.parse(text), null, 2)}\n`, options);
}

export async function readCandidate(path: string, which: Candidate): Promise<Uint8Array> {
  const text = await readText(path, 'the backup');
  let saved: Record<string, unknown> | undefined;
  try {
    saved = JSON.parse(text);
  } catch {
    // The parser's own message would quote the keys.
    throw usageError(
      `${path} is not valid JSON. Open it in an editor: the keys may still be there.`,
    );
  }
  if (saved?.format !== FORMAT) throw usageError(`${path} is not a backup made by key rotate.`);
  if (Number(saved.version) > VERSION) {
    throw usageError(`${path} is from a later release of acr3901. Upgrade to read it.`);
  }
  const field = (name: keyof Backup): Uint8Array => {
    const value = saved[name];
    if (typeof value === 'string' && new RegExp(`^[\\da-f]{${2 * KEY_LENGTH}}$`, 'i').test(value)) {
      return fromHex(value);
    }
    throw usageError(`${path} is damaged: ${name} is not 32 hex digits.`);
  };
  if (which !== 'chained') return field(`${which}Key`);
  if (saved.c1 === undefined) {
    throw usageError(`${path} shows that no rewrite was sent, so the reader has the old key.`);
  }
  // Firmware that chains the rewrite's two blocks stores this instead of the new key.
  const c1 = field('c1');
  return field('newKey').map((byte, i) => byte ^ c1[i]);
}

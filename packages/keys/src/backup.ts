import { fromHex, toHex } from '@acr3901/codec';
import { checkStorage, type KeyStorage } from '@acr3901/ledger';
import { Acr3901Error } from '@acr3901/types';

const FORMAT = 'acr3901-key-backup';
const VERSION = 1;

/** The keys of one rotation. `c1` is added before the rewrite is sent; without it, none was. */
export interface Backup {
  reader?: string;
  oldKey: Uint8Array;
  newKey: Uint8Array;
  c1?: Uint8Array;
}

/** The place for one rotation's backup. Each call resolves only once its work would outlast a crash. */
export interface BackupStore {
  /** Rejects if that would destroy something else. */
  create(text: string): Promise<void>;
  /** Replaces what `create` stored, just before the rewrite is sent. */
  update(text: string): Promise<void>;
  /** Undoes `create(text)`, since no rewrite was sent. Anything else that is there must stay. */
  discard(text: string): Promise<void>;
}

/** The keys that a reader may hold after a rotation. */
export type KeyCandidate = 'new' | 'old' | 'chained';

const invalid = (message: string): Acr3901Error => new Acr3901Error('INVALID_ARGUMENT', message);

export function encodeBackup({ reader, oldKey, newKey, c1 }: Backup): string {
  const keys = { oldKey: toHex(oldKey), newKey: toHex(newKey), c1: c1 && toHex(c1) };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, reader, ...keys }, null, 2)}\n`;
}

function decodeBackup(text: string): Record<string, unknown> {
  let saved: Record<string, unknown> | undefined;
  try {
    saved = JSON.parse(text.trim());
  } catch {
    // The parser's own message would quote the keys.
    throw invalid(
      'The backup is not valid JSON. Open it in an editor: the keys may still be there.',
    );
  }
  if (saved?.format !== FORMAT) throw invalid('This is not the backup of a key rotation.');
  if (typeof saved.version === 'number' && saved.version > VERSION) {
    throw invalid('The backup is from a later release. Upgrade to read it.');
  }
  return saved;
}

/**
 * Takes a key out of the text of a backup.
 * @example const masterKey = recoverKey(await readFile('backup.json', 'utf8'), 'new');
 */
export function recoverKey(backup: string, which: KeyCandidate): Uint8Array {
  const saved = decodeBackup(backup);
  const field = (name: keyof Backup): Uint8Array => {
    const value = saved[name];
    if (typeof value === 'string' && /^[\da-f]{32}$/i.test(value)) return fromHex(value);
    throw invalid(`The backup is damaged: ${name} is not 32 hex digits.`);
  };
  if (which === 'new' || which === 'old') return field(`${which}Key`);
  if (which !== 'chained') throw invalid("The key to recover is 'new', 'old' or 'chained'.");
  if (saved.c1 === undefined) {
    throw invalid('The backup shows that no rewrite was sent, so the reader has the old key.');
  }
  // Firmware that chains the rewrite's two blocks stores this instead of the new key.
  const c1 = field('c1');
  return field('newKey').map((byte, i) => byte ^ c1[i]);
}

/**
 * A backup in one item of a storage. It holds both keys in the clear, so choose a secure store.
 * @example const backup = keyBackup(secureStorage, `backup-${Date.now()}`);
 */
export function keyBackup(storage: KeyStorage, name: string): BackupStore {
  checkStorage(storage);
  const update = async (text: string): Promise<void> => {
    await storage.setItem(name, text);
    // A store that drops an item in silence would leave the new key nowhere.
    if ((await storage.getItem(name)) === text) return;
    throw new Acr3901Error('UNAVAILABLE', `The storage did not keep the backup ${name}.`);
  };
  return {
    update,
    async create(text) {
      const found = await storage.getItem(name);
      if (found && found !== text) throw invalid(`${name} exists already, and is left as it is.`);
      await update(text);
    },
    async discard(text) {
      if ((await storage.getItem(name)) === text) await storage.removeItem(name);
    },
  };
}

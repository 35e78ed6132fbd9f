import { createHash } from 'node:crypto';
import { access, constants, lstat, mkdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Acr3901Error } from '@acr3901/types';
import { writeAtomically } from '../files.js';
import { stateFolder } from '../state-folder.js';
import { isFactoryKey } from './master-key.js';
import { type EndTurn, takeTurn } from './turn.js';

const FORMAT = 'acr3901-key-verdict';
const VERSION = 1;
const VERDICTS = ['worked', 'unanswered', 'unanswered-twice', 'failed', 'replaced'] as const;

/** How the latest attempt with a key ended on a reader. `unreadable` is a damaged record. */
export type Verdict = (typeof VERDICTS)[number] | 'unreadable';

/** What is known of each pair of reader and key. */
export interface KeyLedger {
  lookUp(readerId: string, key: Uint8Array): Promise<Verdict | undefined>;
  record(readerId: string, key: Uint8Array, verdict: Verdict): Promise<void>;
  /** Without a key, all of the reader's. */
  forget(readerId: string, key?: Uint8Array): Promise<void>;
  /** Holds back other commands with this pair, which must hear how one attempt ended. */
  takeTurn(readerId: string, key: Uint8Array, signal?: AbortSignal): Promise<EndTurn>;
}

/** For a simulated reader that lasts one command: it is new, so it has the factory key. */
export const THROWAWAY_LEDGER: KeyLedger = {
  lookUp: async (_, key) => (isFactoryKey(key) ? 'worked' : undefined),
  record: async () => {},
  forget: async () => {},
  takeTurn: async () => async () => {},
};

async function claim(folder: string): Promise<string> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await access(folder, constants.W_OK);
  return folder;
}

/** A service account often has no home to write to, and still must not repeat a wrong key. */
async function claimTemporary(): Promise<string> {
  const user = process.getuid?.();
  const folder = await claim(join(tmpdir(), `acr3901-keys-${user ?? 'user'}`));
  const found = await lstat(folder);
  if (found.isDirectory() && (user === undefined || found.uid === user)) return folder;
  throw new Error(`${folder} belongs to someone else.`);
}

const nowhere = (cause: unknown): Acr3901Error =>
  new Acr3901Error(
    'UNAVAILABLE',
    'No key is tried, since there is nowhere to remember a wrong one. Set XDG_STATE_HOME to a folder that you can write to.\n' +
      (cause as Error).message,
    { cause },
  );

async function findFolder(): Promise<string> {
  try {
    return await claim(join(stateFolder(), 'keys')).catch(claimTemporary);
  } catch (cause) {
    throw nowhere(cause);
  }
}

/** One small file for each pair, so that commands with other pairs need not wait. */
export class StoredLedger implements KeyLedger {
  readonly #scope: string;
  #folder?: Promise<string>;

  /** `scope` keeps apart readers that share an id, such as two simulated ones. */
  constructor(scope: string) {
    this.#scope = scope;
  }

  async lookUp(readerId: string, key: Uint8Array): Promise<Verdict | undefined> {
    const path = await this.#path(readerId, key);
    try {
      const { format, version, verdict } = JSON.parse(await readFile(path, 'utf8'));
      const known = format === FORMAT && version === VERSION && VERDICTS.includes(verdict);
      return known ? verdict : 'unreadable';
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT' ? undefined : 'unreadable';
    }
  }

  async record(readerId: string, key: Uint8Array, verdict: Verdict): Promise<void> {
    const path = await this.#path(readerId, key);
    try {
      await claim(dirname(path));
      await writeAtomically(
        path,
        `${JSON.stringify({ format: FORMAT, version: VERSION, verdict })}\n`,
      );
    } catch (cause) {
      throw nowhere(cause);
    }
  }

  async forget(readerId: string, key?: Uint8Array): Promise<void> {
    await rm(await this.#path(readerId, key), { recursive: true, force: true });
  }

  async takeTurn(readerId: string, key: Uint8Array, signal?: AbortSignal): Promise<EndTurn> {
    const path = await this.#path(readerId, key);
    try {
      await claim(dirname(path));
      return await takeTurn(path, signal);
    } catch (cause) {
      if (!signal?.aborted) throw nowhere(cause);
      throw new Acr3901Error('ABORTED', 'Stopped waiting for another command with this key.');
    }
  }

  /** The reader's folder, or with a key the pair's file in it. */
  async #path(readerId: string, key?: Uint8Array): Promise<string> {
    const fingerprint = (of: Uint8Array | string): string =>
      createHash('sha256')
        .update(`${this.#scope}\0${readerId}\0`)
        .update(of)
        .digest('hex')
        .slice(0, 32);
    this.#folder ??= findFolder();
    return join(await this.#folder, fingerprint(''), key ? `${fingerprint(key)}.json` : '');
  }
}

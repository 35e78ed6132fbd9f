import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Retention } from '@acr3901/iso7816';
import { fileError, lockFile, stateFolder, writeAtomically } from '@acr3901/keys/node';
import { Mutex } from '@acr3901-internal/async/mutex';
import { readBytes } from '../../files.js';
import { printable } from '../../output.js';

const FORMAT = 'acr3901-shell-history';
const VERSION = 1;
const MAX_LINES = 500;
const MAX_LENGTH = 1000;
const LOCK_TIMEOUT = 6000;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Adds lines at the end, each only once, and drops the oldest. */
const merge = (lines: readonly string[], added: readonly string[]): string[] =>
  [...new Set([...lines, ...added].reverse())].slice(0, MAX_LINES).reverse();

async function load(path: string): Promise<string[]> {
  const text = await readBytes(path, path).then(String, (error: Error) => {
    if (error.cause && codeOf(error.cause) === 'ENOENT') return '';
    throw error;
  });
  if (!text.trim()) return [];
  let saved: { format?: unknown; version?: unknown; lines?: unknown } | undefined;
  try {
    saved = JSON.parse(text.trim());
  } catch {
    // Reported below.
  }
  const { format, version, lines } = saved ?? {};
  if (format === FORMAT && typeof version === 'number' && version > VERSION) {
    throw new Error(`${path} is from a later version, and is left as it is.`);
  }
  const isLine = (line: unknown): boolean => typeof line === 'string' && printable(line) === line;
  if (format === FORMAT && version === VERSION && Array.isArray(lines) && lines.every(isLine)) {
    return lines;
  }
  throw new Error(`${path} is damaged. Delete it to start a new one.`);
}

/** The lines that Up recalls. Trouble with the file is reported once, and ends the saving. */
export class History {
  /** Oldest first. */
  lines: string[] = [];
  readonly #mutex = new Mutex();
  readonly #path: string;
  readonly #warn: (message: string) => void;
  #unsaved: string[] = [];
  #failed = false;

  /** Wait for `saved` before the first use. */
  constructor(warn: (message: string) => void, path = join(stateFolder(), 'shell-history.json')) {
    this.#path = path;
    this.#warn = warn;
    this.#enqueue(async () => {
      this.lines = await load(path);
    });
  }

  /** Resolves when all that was added so far is saved. */
  get saved(): Promise<void> {
    return this.#mutex.idle;
  }

  add(line: string, retention: Retention): void {
    if (retention === 'never') return;
    this.lines = merge(this.lines, [line]);
    if (retention !== 'file' || line.length > MAX_LENGTH) return;
    this.#unsaved.push(line);
    this.#enqueue(() => this.#save());
  }

  /** Reads the file again under a lock, since another shell may have added to it. */
  async #save(): Promise<void> {
    if (this.#unsaved.length === 0) return;
    await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 }).catch((error) => {
      throw fileError(`write ${this.#path}`, error);
    });
    const unlock = await lockFile(this.#path, { timeout: LOCK_TIMEOUT });
    try {
      const lines = merge(await load(this.#path), this.#unsaved.splice(0));
      const content = JSON.stringify({ format: FORMAT, version: VERSION, lines }, null, 2);
      await writeAtomically(this.#path, `${content}\n`);
    } finally {
      await unlock();
    }
  }

  #enqueue(work: () => Promise<void>): void {
    this.#mutex.run(async () => {
      try {
        if (!this.#failed) await work();
      } catch (error) {
        this.#failed = true;
        this.#warn(`The history is not being saved. ${(error as Error).message}`);
      }
    });
  }
}

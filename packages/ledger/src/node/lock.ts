import { randomUUID } from 'node:crypto';
import { readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CallOptions } from '@acr3901/types';
import { type Unlock, waitForLock } from '../lock.js';
import { errnoOf, fileError, targetOf } from './files.js';

/** The process id of a marker that has not been touched for so long may have been given out again. */
const STALE_TIME = 120_000;
const LONGEST_PAUSE = 100;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errnoOf(error) === 'EPERM';
  }
}

/** Whether another process has its marker beside `own`. Those of killed ones are cleared. */
async function hasOtherMarker(own: string, prefix: string): Promise<boolean> {
  for (const name of await readdir(dirname(own))) {
    if (!name.startsWith(prefix) || name === basename(own)) continue;
    const path = join(dirname(own), name);
    const found = await stat(path).catch(() => undefined);
    if (!found) continue;
    const isFresh = Math.abs(Date.now() - found.mtimeMs) < STALE_TIME;
    if (isFresh && isRunning(Number.parseInt(name.slice(prefix.length), 10))) return true;
    await rm(path, { force: true });
  }
  return false;
}

/** Puts down an empty marker, and keeps it fresh until it is unlocked. */
async function mark(marker: string): Promise<Unlock> {
  await writeFile(marker, '');
  const touch = (): Promise<void> => utimes(marker, new Date(), new Date()).catch(() => {});
  const heartbeat = setInterval(touch, STALE_TIME / 4).unref();
  return async () => {
    clearInterval(heartbeat);
    await rm(marker, { force: true }).catch(() => {});
  };
}

/**
 * Each process puts down its marker and then looks for others, so two cannot both go ahead, as
 * they could on breaking one stale lock file.
 */
export async function acquireFile(path: string, signal: AbortSignal): Promise<Unlock> {
  try {
    const target = await targetOf(path);
    const prefix = `${basename(target)}.turn-`;
    for (;;) {
      const own = join(dirname(target), `${prefix}${process.pid}-${randomUUID()}`);
      const unlock = await mark(own);
      let isAlone = false;
      try {
        isAlone = !(await hasOtherMarker(own, prefix));
      } finally {
        if (!isAlone) await unlock();
      }
      if (isAlone) return unlock;
      await sleep(Math.random() * LONGEST_PAUSE, undefined, { signal });
    }
  } catch (error) {
    throw fileError(`write ${path}`, error);
  }
}

/**
 * Waits until no other caller on this machine holds the file, which need not exist, and returns
 * the function that lets go of it. A killed process holds nothing. `timeout` defaults to 2 minutes.
 */
export const lockFile = (path: string, options?: CallOptions): Promise<() => Promise<void>> =>
  waitForLock((signal) => acquireFile(path, signal), `another program that uses ${path}`, options);

import { randomUUID } from 'node:crypto';
import { readdir, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Far longer than a handshake. The process id of an older marker may have been given out again. */
const STALE_TIME = 120_000;
const LONGEST_PAUSE = 100;

export type EndTurn = () => Promise<void>;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Whether another command has its marker beside `own`. Those of killed commands are cleared. */
async function hasRival(own: string, prefix: string): Promise<boolean> {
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

/**
 * Waits until no other command is at work on the file. Each puts down an empty marker and then
 * looks for others, so two cannot both go ahead, as they could on breaking one stale lock file.
 */
export async function takeTurn(path: string, signal?: AbortSignal): Promise<EndTurn> {
  const prefix = `${basename(path)}.turn-`;
  for (;;) {
    const own = join(dirname(path), `${prefix}${process.pid}-${randomUUID()}`);
    const end: EndTurn = () => rm(own, { force: true }).catch(() => {});
    await writeFile(own, '');
    if (!(await hasRival(own, prefix))) return end;
    await end();
    await sleep(Math.random() * LONGEST_PAUSE, undefined, { signal });
  }
}

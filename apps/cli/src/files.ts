import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, type Readable } from 'node:stream';
import { decodeTextFile } from '@acr3901/codec';
import { fileError } from '@acr3901/keys/node';
import { Acr3901Error } from '@acr3901/types';
import { usageError } from './failure.js';

export { fileError, writeAtomically } from '@acr3901/keys/node';

const MIB = 2 ** 20;
/** Several times the largest card's dump or state, and little enough for a 256 MB heap. */
export const MAX_TEXT = 4 * MIB;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A thread that waits on a FIFO or a terminal holds up any exit, except death by the signal. */
function exitBySignal(signal: NodeJS.Signals): void {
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
    if (found && !found.isFile()) for (const name of SIGNALS) process.on(name, exitBySignal);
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
    for (const name of SIGNALS) process.off(name, exitBySignal);
  }
  if (size <= limit) return Buffer.concat(chunks);
  const most = limit >= MIB ? `${limit / MIB} MB` : `${limit / 1024} kB`;
  throw usageError(`Cannot read ${what}: it is larger than the limit of ${most}.`);
}

/** Reads a text file. `what` is such as `the backup`. */
export async function readText(path: string, what: string): Promise<string> {
  const text = decodeTextFile(await readBytes(path, `${what} ${path}`));
  if (!/[\0\ufffd]/.test(text)) return text;
  throw usageError(`Cannot read ${what} ${path}: it is not text in UTF-8. Save it as that.`);
}

import type { ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A path relative to this folder. */
export const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export function nextMessage<Value>(child: ChildProcess): Promise<Value> {
  return new Promise((resolve, reject) => {
    child.once('message', (value) => resolve(value as Value));
    child.once('exit', () => reject(new Error('A process of the benchmark ended early.')));
  });
}

import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Progress } from '@acr3901/memory-cards';
import { Acr3901Error } from '@acr3901/types';

export const hasTerminal = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

function ask(question: string, hidden: boolean, signal: AbortSignal): Promise<string> {
  const output = hidden
    ? new Writable({ write: (_chunk, _encoding, done) => done() })
    : process.stderr;
  const lines = createInterface({
    input: process.stdin,
    output,
    terminal: true,
    historySize: 0,
    signal,
  });
  // Only now is the echo off.
  if (hidden) process.stderr.write(question);
  return new Promise((resolve, reject) => {
    let answered = false;
    // The terminal is raw, so Ctrl-C arrives as a key. The signal closes the prompt.
    lines.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
    lines.once('close', () => {
      if (hidden || !answered) process.stderr.write('\n');
      reject(new Acr3901Error('ABORTED', 'No answer was given.'));
    });
    lines.question(question, (answer) => {
      answered = true;
      resolve(answer);
      lines.close();
    });
  });
}

export const askHidden = (question: string, signal: AbortSignal): Promise<string> =>
  ask(question, true, signal);

export async function askYes(signal: AbortSignal): Promise<boolean> {
  return (await ask('Type "yes" to go ahead: ', false, signal)).trim().toLowerCase() === 'yes';
}

export interface ProgressBar {
  update(progress: Progress): void;
  clear(): void;
}

/** Draws on a terminal only, and only work that takes more than a few commands. */
export function progressBar(): ProgressBar {
  let shown = '';
  return {
    update({ phase, done, total }) {
      if (!process.stderr.isTTY || total <= (phase === 'read' ? 512 : 64)) return;
      const width = Math.max(5, Math.min(40, (process.stderr.columns || 80) - 35));
      const percent = Math.floor((100 * done) / total);
      const bar = '#'.repeat(Math.floor((width * percent) / 100)).padEnd(width, '-');
      const line = `${phase === 'read' ? 'Reading' : 'Writing'} [${bar}] ${percent}% of ${total} bytes`;
      if (line !== shown) process.stderr.write(`\r${line}\x1b[K`);
      shown = line;
    },
    clear() {
      if (shown) process.stderr.write('\r\x1b[K');
      shown = '';
    },
  };
}

import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { Acr3901Error } from '@acr3901/types';
import type { Context } from './context.js';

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

/** Says what cannot be undone, and returns only if the user types "yes". */
export async function confirm(context: Context, lines: (string | undefined)[]): Promise<void> {
  const text = lines.filter((line) => line !== undefined);
  if (!hasTerminal()) {
    throw new Acr3901Error('CONSENT_REQUIRED', text.join(' '), {
      remedy: 'To go ahead, pass --yes.',
    });
  }
  context.note(...text);
  const answer = await ask('Type "yes" to go ahead: ', false, context.signal);
  if (answer.trim().toLowerCase() === 'yes') return;
  throw new Acr3901Error('CONSENT_REQUIRED', 'Cancelled. Nothing was changed.');
}

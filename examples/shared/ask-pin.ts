import { createInterface } from 'node:readline';
import { refuse } from './run.js';

/** Reads a line without showing it. An argument would stay in the shell's history. */
export async function askPin(signal: AbortSignal, name = 'PIN'): Promise<string> {
  const lines = createInterface({ input: process.stdin, terminal: process.stdin.isTTY, signal });
  lines.on('SIGINT', () => process.emit('SIGINT'));
  process.stderr.write(`${name}: `);
  try {
    for await (const line of lines) {
      if (line) return line;
      break;
    }
    return refuse('No PIN was given, so none was sent.');
  } finally {
    lines.close();
    process.stderr.write('\n');
  }
}

/** A `pin` for the calls of `@acr3901/cards`, which say which PIN they want. */
export const pinPrompt =
  (signal: AbortSignal) =>
  ({ name, attemptsLeft }: { name: string; attemptsLeft?: number }): Promise<string> =>
    askPin(signal, attemptsLeft ? `${name} (attempts left: ${attemptsLeft})` : name);

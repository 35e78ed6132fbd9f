import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cliPath, scratchFolder } from '@acr3901-internal/testing/cli';
import { lacking } from '@acr3901-internal/testing/needs';
import { expect, onTestFinished } from 'vitest';

/** For `describeWith`. The options of script are those of util-linux. */
export const lackingTerminal = lacking('script', '/proc/self');

/** The built CLI, as the start of a command line. */
export const CLI = `"${process.execPath}" "${cliPath}"`;

interface TerminalOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
}

/** Runs a sh command line on a pseudo-terminal, with none of the developer's own settings. */
export function startTerminal(line: string, { env, cwd = scratchFolder() }: TerminalOptions = {}) {
  const child = spawn('script', ['-qec', line, '/dev/null'], {
    cwd,
    env: { PATH: process.env.PATH, XDG_STATE_HOME: scratchFolder(), ...env },
  });
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  let screen = '';
  let seen = 0;
  let ended = false;
  child.stdin.on('error', () => {});
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
  });
  const done = once(child, 'close').then(([status]) => {
    ended = true;
    return { status, screen };
  });
  return {
    done,
    screen: () => screen,
    type: (keys: string) => void child.stdin.write(keys),
    /** Waits for text that comes after whatever was last waited for, and returns all up to it. */
    async see(text: string) {
      while (!ended && !screen.includes(text, seen)) {
        await Promise.race([once(child.stdout, 'data'), done]);
      }
      expect(screen.slice(seen)).toContain(text);
      const from = seen;
      seen = screen.indexOf(text, seen) + text.length;
      return screen.slice(from, seen);
    },
  };
}

/** Runs the CLI with these arguments, typing each answer when its prompt appears. */
export async function converse(
  args: string,
  answers: [prompt: string, keys: string][],
  options?: TerminalOptions,
) {
  const terminal = startTerminal(`${CLI} ${args}`, options);
  for (const [prompt, keys] of answers) {
    await terminal.see(prompt);
    terminal.type(keys);
  }
  return terminal.done;
}

import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from '../../../test/support/needs.js';

export const cliPath = join(root, 'apps/cli/dist/main.js');

interface RunOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** A program to run the CLI under, such as nsenter with its arguments. */
  under?: string[];
  /** What stdin holds. */
  input?: string | Uint8Array;
}

/** Starts the built CLI, with none of the developer's own ACR3901 settings or remembered keys. */
export function startCli(args: string[], { env, cwd, under = [], input }: RunOptions = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ACR3901_'));
  const [program, ...rest] = [...under, process.execPath, cliPath, ...args];
  const child = spawn(program, rest, {
    cwd,
    env: { ...Object.fromEntries(inherited), XDG_STATE_HOME: scratchFolder(), ...env },
  });
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on('close', (status) => resolve({ ...output, status })),
  );
  return { child, output, done };
}

export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).done;

/** Runs with --json and parses all of stdout as one document. */
export async function runJson(args: string[], options?: RunOptions) {
  const result = await runCli(['--json', ...args], options);
  return { ...result, json: JSON.parse(result.stdout) };
}

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

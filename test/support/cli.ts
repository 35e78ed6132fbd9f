import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './needs.js';
import { follow } from './processes.js';

export const cliPath = join(root, 'dist/main.js');

interface RunOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** A program to run the CLI under, such as nsenter with its arguments. */
  under?: string[];
  /** What stdin holds. */
  input?: string | Uint8Array;
  /** Tests that overlap must pass their context's own. */
  onFinished?: typeof onTestFinished;
}

/** Starts Node for one test, with none of the developer's own ACR3901 settings or remembered keys. */
export function startNode(
  args: string[],
  { env, cwd, under = [], input, onFinished = onTestFinished }: RunOptions = {},
) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ACR3901_'));
  const [program, ...rest] = [...under, process.execPath, ...args];
  const child = spawn(program, rest, {
    cwd,
    env: { ...Object.fromEntries(inherited), XDG_STATE_HOME: scratchFolder(onFinished), ...env },
  });
  child.stdin.on('error', () => {}).end(input);
  onFinished(() => {
    child.kill('SIGKILL');
  });
  return follow(child);
}

export const startCli = (args: string[], options?: RunOptions) =>
  startNode([cliPath, ...args], options);

export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).done;

/** Runs with --json and parses all of stdout as one document. */
export async function runJson(args: string[], options?: RunOptions) {
  const result = await runCli(['--json', ...args], options);
  return { ...result, json: JSON.parse(result.stdout) };
}

/** A folder that is removed when the test ends. */
export function scratchFolder(onFinished = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-'));
  onFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

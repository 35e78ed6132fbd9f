import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { delimiter } from 'node:path';

/** The environment of a user's shell: without our tools, our settings or what `npm test` adds. */
function userEnvironment() {
  const ours =
    /^(ACR3901_|VITEST|NODE_(PATH|ENV|OPTIONS)$|INIT_CWD$|FORCE_COLOR$|npm_(?!config_)|npm_config_(local_prefix|user_agent)$)/;
  const kept = Object.entries(process.env).filter(([name]) => !ours.test(name));
  const path = process.env.PATH.split(delimiter).filter((part) => !part.endsWith('/.bin'));
  return { ...Object.fromEntries(kept), PATH: path.join(delimiter) };
}

export interface StartOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** After this many ms it is killed, and its status is null. */
  timeout?: number;
}

/** Gathers what a child prints. `done` gives all of it, with the exit status. */
export function follow(child: ChildProcessWithoutNullStreams) {
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise<typeof output & { status: number | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...output, status }));
  });
  return { child, output, done };
}

/** Starts a program as a user would. Its stdin stays open, as a terminal's does. */
export function start(
  [program, ...args]: string[],
  { cwd, env, timeout = 50_000 }: StartOptions = {},
) {
  const child = spawn(program, args, {
    cwd,
    env: { ...userEnvironment(), ...env },
    timeout,
    killSignal: 'SIGKILL',
  });
  return follow(child);
}

/** Runs a program that must succeed, and returns its stdout. */
export async function succeed(command: string[], options?: StartOptions) {
  const { status, stdout, stderr } = await start(command, options).done;
  if (status !== 0) throw new Error(`${command.join(' ')}: status ${status}\n${stdout}${stderr}`);
  return stdout;
}

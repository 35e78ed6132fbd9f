// Installs the workspace and runs its tools. It needs only Node, so it works on a fresh clone.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const env = {
  ...process.env,
  PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
  TURBO_TELEMETRY_DISABLED: '1',
};

/**
 * Runs a workspace tool and exits if it fails. A quiet step shows its output only then.
 * @param {string} command
 * @param {{ quiet?: boolean, extraEnv?: NodeJS.ProcessEnv }} [options]
 * @returns {void}
 */
export function step(command, { quiet = false, extraEnv } = {}) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: root,
    env: { ...env, ...extraEnv },
    shell: true,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return;
  if (quiet) process.stderr.write(`${stdout}${stderr}\nFailed: ${command}\n`);
  process.exit(status ?? 1);
}

/** @type {(message: string) => never} */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** npm hands its flags down to scripts, where these would misdirect npx and pnpm. */
const PLAIN_INSTALL = {
  npm_config_global: 'false',
  npm_config_location: 'project',
  npm_config_force: 'false',
  npm_config_dry_run: 'false',
};

/** @returns {void} */
export function install() {
  // `npm install` has been here. It knows neither the lockfile nor the workspace.
  if (existsSync(join(root, 'node_modules/.package-lock.json'))) {
    rmSync(join(root, 'node_modules'), { recursive: true });
  }
  /** @type {(path: string) => string} */
  const read = (path) => readFileSync(join(root, path), 'utf8');
  // pnpm keeps a copy of the lockfile that it last installed.
  const installed = 'node_modules/.pnpm/lock.yaml';
  if (existsSync(join(root, installed)) && read(installed) === read('pnpm-lock.yaml')) return;
  console.error('Installing. This takes about a minute, and only the first time.');
  const { packageManager } = JSON.parse(read('package.json'));
  step(`npx --yes ${packageManager} install --frozen-lockfile`, {
    quiet: true,
    extraEnv: { ...PLAIN_INSTALL, CI: 'true', ACR3901_INSTALLING: '1' },
  });
}

/**
 * Hands the terminal to a Node program and ends with its exit status.
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {void}
 */
export function handOver(args, cwd = root) {
  const child = spawn(process.execPath, args, { cwd, env, stdio: 'inherit' });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 130));
}

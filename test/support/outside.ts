// Projects outside the checkout, as users make them.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe } from 'vitest';
import { describeWith, root } from './needs.js';
import { fakeAdapter } from './noble/rig.js';
import { succeed } from './processes.js';

/** A cold cache and a busy machine can make an install this slow. */
export const INSTALL_TIME = 600_000;

/** Runs a suite on this Node, and on the newest, which `.ci/run` installs. */
export function onEachNode(suite: (node: string) => void) {
  const newest = process.env.ACR3901_NEWEST_NODE;
  describe('on this Node', () => suite(process.execPath));
  describeWith('on the newest Node', newest ? [] : ['ACR3901_NEWEST_NODE'], () => suite(newest));
}

/** A folder for the whole test file. */
export function outsideFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'acr3901-outside-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), INSTALL_TIME);
  return folder;
}

export function newProject(folder: string) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  return folder;
}

export const npm = (cwd: string, args: string[], env = {}) =>
  succeed(['npm', ...args], {
    cwd,
    timeout: INSTALL_TIME,
    env: {
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      // A native build would otherwise download binaries or headers from beyond the registry.
      npm_config_build_from_source: 'true',
      npm_config_nodedir: dirname(dirname(process.execPath)),
      ...env,
    },
  });

export const pnpm = (cwd: string, args: string[], env = {}) =>
  succeed([join(root, 'node_modules/.bin/pnpm'), ...args], { cwd, timeout: INSTALL_TIME, env });

/** Makes a project, with the named libraries or all in its `vendor`. Gives what is printed. */
export const packLibraries = (project: string, names: string[]) =>
  npm(newProject(project), ['--prefix', root, 'run', 'pack:libraries', 'vendor', ...names]);

export const tarballsIn = (project: string) =>
  readdirSync(join(project, 'vendor')).map((file) => `./vendor/${file}`);

/** Makes a project, and installs the libraries as the manual says. With no name, all of them. */
export async function installLibraries(project: string, names: string[], others: string[] = []) {
  await packLibraries(project, names);
  // Only noble's socket needs a build, and the fake takes its place.
  await npm(project, ['install', '--ignore-scripts', ...tarballsIn(project), ...others]);
}

/** Makes a repository of the working tree as it would be committed, with nothing installed or built. */
export async function snapshot(folder: string) {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  const git = (...args: string[]) =>
    succeed(['git', ...author, ...args], { cwd: folder, env: { GIT_CONFIG_GLOBAL: '/dev/null' } });
  mkdirSync(folder);
  await git('init');
  await git(`--work-tree=${root}`, 'add', '--all');
  await git('commit', '-m', 'Snapshot');
  await git('reset', '--hard');
}

/** As `fakeAdapter`, for a program that runs in a project with a noble of its own. */
export function fakeAdapterOutside(scene = {}) {
  const { env, report } = fakeAdapter(scene);
  env.NODE_OPTIONS += ` --import=${new URL('noble/installed-preload.js', import.meta.url)}`;
  return { env, report };
}

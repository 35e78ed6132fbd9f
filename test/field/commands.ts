import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { cliPath } from '../../apps/cli/test/run.js';

export const STATUS = { success: 0, failure: 1, 'Ctrl-C': 130 };
export const PROGRAM = 'a library program';
const APDU = '0084000008';

/** Those that open a reader and then end. Each is given the same APDU on stdin. */
export const ONE_SHOT = [
  'info',
  'atr',
  `apdu ${APDU}`,
  'run -',
  'shell',
  'mem read 0 16 --card SLE4442',
  'set tx-power 0',
  'escape 0400',
  'key rotate new.key --yes',
  'doctor',
  PROGRAM,
];

export const cardFor = (command: string) => (command.startsWith('mem') ? 'SLE4442' : 'iso');

/** Starts a command in a folder of its own. Unlike `startCli`, it suits tests that overlap. */
export function start(command: string, route: string, context, { env = {}, under = [] } = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'acr3901-exit-'));
  writeFileSync(join(cwd, 'new.key'), '000102030405060708090A0B0C0D0E0F');
  const args =
    command === PROGRAM
      ? [fileURLToPath(new URL('program.js', import.meta.url)), route]
      : [cliPath, '--reader', route, ...command.split(' ')];
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ACR3901_'));
  const [program, ...rest] = [...under, process.execPath, ...args];
  const child = spawn(program, rest, {
    cwd,
    env: { ...Object.fromEntries(inherited), XDG_STATE_HOME: cwd, ...env },
  });
  context.onTestFinished(() => {
    child.kill('SIGKILL');
    rmSync(cwd, { recursive: true, force: true });
  });
  child.stdin.on('error', () => {}).end(`${APDU}\n`);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  const closed = once(child, 'close');
  return {
    child,
    closed,
    async expectEnd(ending: string) {
      const [status] = await closed;
      expect(status, output).toBe(STATUS[ending]);
      // Neither a crash, nor the last resort after Ctrl-C.
      expect(output).not.toMatch(/^\s+at |Unexpected failure|did not stop in time/m);
    },
  };
}

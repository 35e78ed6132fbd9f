import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cliPath, scratchFolder, startNode } from '@acr3901-internal/testing/cli';
import { expect } from 'vitest';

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

/** Starts a command in a folder of its own. It suits tests that overlap. */
export function start(command: string, route: string, context, { env = {}, under = [] } = {}) {
  const onFinished = context.onTestFinished;
  const cwd = scratchFolder(onFinished);
  writeFileSync(join(cwd, 'new.key'), '000102030405060708090A0B0C0D0E0F');
  const args =
    command === PROGRAM
      ? [fileURLToPath(new URL('program.js', import.meta.url)), route]
      : [cliPath, '--reader', route, ...command.split(' ')];
  const { child, done } = startNode(args, { cwd, env, under, input: `${APDU}\n`, onFinished });
  return {
    child,
    closed: done,
    async expectEnd(ending: string) {
      const { status, stdout, stderr } = await done;
      expect(status, stdout + stderr).toBe(STATUS[ending]);
      // Neither a crash, nor the last resort after Ctrl-C.
      expect(`${stdout}\n${stderr}`).not.toMatch(
        /^\s+at |Unexpected failure|did not stop in time/m,
      );
    },
  };
}

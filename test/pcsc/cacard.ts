import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { fromHex, toHex } from '@acr3901/codec';
import { lacking } from '../support/needs.js';
import { kill } from './pcscd.js';

export const cacardLacks = () => [
  ...lacking('gcc', 'certutil'),
  ...(spawnSync('pkg-config', ['libcacard']).status === 0 ? [] : ['libcacard-dev and pkg-config']),
];

/** A card that we did not write: libcacard's CAC, with three new RSA keys in an NSS database. */
export async function startCacard(folder: string) {
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const flags = run('pkg-config', '--cflags', '--libs', 'libcacard').trim().split(/\s+/);
  run('gcc', fileURLToPath(new URL('cacard.c', import.meta.url)), '-o', 'cacard', ...flags);

  mkdirSync(join(folder, 'db'));
  writeFileSync(join(folder, 'noise'), randomBytes(64));
  const certutil = (line: string) => run('certutil', '-d', 'sql:db', ...line.split(' '));
  certutil('-N --empty-password');
  for (const n of [1, 2, 3])
    certutil(`-S -x -t CT,, -g 2048 -z noise -m ${n} -n c${n} -s CN=c${n}`);

  const child = spawn('./cacard', ['db="sql:db" use_hw=no soft=(,Test,CAC,,c1,c2,c3)'], {
    cwd: folder,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (line: string) => {
    child.stdin.write(`${line}\n`);
    return fromHex((await lines.next()).value);
  };
  return {
    card: {
      atr: await ask('-'),
      exchange: (command: Uint8Array) => ask(toHex(command)),
      reset: () => void ask('-').catch(() => {}),
    },
    /** From the database, so that nothing under test vouches for the key. */
    certificate: certutil('-L -a -n c1'),
    stop: () => kill(child),
  };
}

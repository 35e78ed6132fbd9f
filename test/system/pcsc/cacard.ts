import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lacking } from '@acr3901-internal/testing/needs';

export const cacardLacks = () => [
  ...lacking('gcc', 'certutil'),
  ...(spawnSync('pkg-config', ['libcacard']).status === 0 ? [] : ['libcacard-dev and pkg-config']),
];

/**
 * Builds libcacard's CAC card in `folder`, with three new RSA keys. Returns the first certificate,
 * straight from the key database, so that nothing under test vouches for it.
 */
export function makeCacard(folder: string) {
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
  return certutil('-L -a -n c1');
}

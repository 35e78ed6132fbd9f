import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, test } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The path of a program, if it is installed. */
export function findProgram(name: string) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Those of the programs and absolute paths that this machine lacks. */
export const lacking = (...things: string[]) =>
  things.filter((thing) => !(thing.includes('/') ? existsSync(thing) : findProgram(thing)));

/** A suite that skips, with the reason, when something is missing. Under CI it fails instead. */
export function describeWith(name: string, missing: string[], suite: () => void) {
  if (missing.length === 0) return describe(name, suite);
  const reason = `${name}: needs ${missing.join(', ')}`;
  return test(reason, ({ skip }) => {
    const { ACR3901_REQUIRE_RIGS, ACR3901_TEST_DATA_OPTIONAL } = process.env;
    const lacksOnlyData = missing.every((thing) => thing.startsWith(outsideData('')));
    if (ACR3901_REQUIRE_RIGS && !(ACR3901_TEST_DATA_OPTIONAL && lacksOnlyData))
      throw new Error(reason);
    process.stderr.write(`Skipped. ${reason}\n`);
    skip(reason);
  });
}

export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
export const fixture = (name: string) => readJson(join(root, 'test/fixtures', name));

/** Other people's data, which is kept outside the repository. */
export const outsideData = (name: string) =>
  join(process.env.ACR3901_TEST_DATA ?? join(root, '../shared/vectors'), name);

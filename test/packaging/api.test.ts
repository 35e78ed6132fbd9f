import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../apps/cli/test/run.js';
import { apiReport, entryPoints, REPORTS } from '../../scripts/api-report.js';

const entries = entryPoints();
const committed = ({ report }) => readFileSync(join(REPORTS, report), 'utf8');

test('there is one report for each entry point', () => {
  expect(readdirSync(REPORTS).sort()).toEqual(entries.map(({ report }) => report).sort());
});

test.each(entries)('$report describes what is built', (entry) => {
  expect(apiReport(entry), 'If the change breaks no user, run `npm run api`').toBe(
    committed(entry),
  );
});

test.each([
  ['a signature', 'toHex(bytes: ', 'toHex(added: number, bytes: ', 'codec', 'added: number'],
  ['a type that is not exported', ' has(name: ', ' had(name: ', 'reader', ' had(name: '],
])('a change to %s shows', (_, before, after, name, shown) => {
  const entry = entries.find(({ report }) => report === `${name}.api.md`);
  const folder = scratchFolder();
  cpSync(join(entry.folder, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(entry.folder, 'node_modules'), join(folder, 'node_modules'));
  const declarations = join(folder, 'index.d.ts');
  writeFileSync(declarations, readFileSync(entry.declarations, 'utf8').replace(before, after));
  expect(committed(entry)).not.toContain(shown);
  expect(apiReport({ ...entry, folder, declarations })).toContain(shown);
});

import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';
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

const FORGOTTEN = /^(?!export |import )(?:abstract )?(?:interface|type|class|const|function) \w+/gm;

test.each(entries)('$report exports every type that it names', (entry) => {
  expect(committed(entry).match(FORGOTTEN) ?? []).toEqual([]);
});

/** The report of `types`, after a change to its declarations. */
function reportAfter(before: string, after: string) {
  const entry = entries.find(({ report }) => report === 'types.api.md');
  const folder = scratchFolder();
  cpSync(join(entry.folder, 'package.json'), join(folder, 'package.json'));
  const declarations = join(folder, 'index.d.ts');
  writeFileSync(declarations, readFileSync(entry.declarations, 'utf8').replace(before, after));
  return apiReport({ ...entry, folder, declarations });
}

test('a changed signature shows, and so does a type that is not exported', () => {
  expect(reportAfter('write(packet: ', 'write(added: number, packet: ')).toContain('added: number');
  expect(reportAfter('type ErrorCode, ', '').match(FORGOTTEN)).toEqual(['type ErrorCode']);
});

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiReport, entryPoints, REPORTS } from './api-report.js';

mkdirSync(REPORTS, { recursive: true });
for (const entry of entryPoints()) writeFileSync(join(REPORTS, entry.report), apiReport(entry));
console.log(
  'The reports are up to date. Read `git diff api`: what was released must keep working.',
);

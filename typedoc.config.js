// `npm run reference` writes reference/index.html from the doc comments of every entry point.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { subpathsOf } from './scripts/subpaths.js';

const names = readdirSync('packages');
const folders = names.map((name) => join('packages', name));

/** @type {import('typedoc').TypeDocOptions} */
export default {
  name: 'acr3901',
  entryPoints: folders.flatMap((folder) =>
    subpathsOf(folder).map(({ source }) => join(folder, source)),
  ),
  plugin: ['./scripts/module-names.js'],
  tsconfig: 'tsconfig.reference.json',
  out: 'reference',
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  validation: { notDocumented: true, notExported: false, invalidLink: true },
  requiredToBeDocumented: ['Function', 'Class'],
  packagesRequiringDocumentation: names.map((name) => `@acr3901/${name}`),
  treatWarningsAsErrors: true,
};

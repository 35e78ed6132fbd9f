import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '@acr3901-internal/testing/needs';

const list = (folder: string) => readdirSync(join(root, folder));

export const MANUAL = list('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...MANUAL,
  'apps/demo/README.md',
  'examples/README.md',
  'examples/expo/README.md',
  'test/system/guest/README.md',
  ...list('packages').map((name) => `packages/${name}/README.md`),
];

export const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

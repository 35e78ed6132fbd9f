import { defineConfig, mergeConfig, type ViteUserConfig } from 'vitest/config';
import shared from './test/support/package.config.js';

const project = (name: string, folders: string[], globalSetup?: string): ViteUserConfig =>
  mergeConfig(shared, {
    test: { name, include: folders.map((folder) => `${folder}/**/*.test.ts`), globalSetup },
  });

export default defineConfig({
  test: {
    projects: [
      // On the sources, with nothing built or installed.
      project('quick', [
        '{packages,internal}/*/test',
        'apps/demo/test',
        'test/{conformance,fuzz,soak}',
      ]),
      'apps/cli',
      // On what `npm run build` makes, and on other people's software.
      project('rigs', ['examples/*/test', 'test/{system,packaging}'], 'test/support/bundle-cli.ts'),
    ],
  },
});

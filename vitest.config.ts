import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  // Unit tests import the sources. Tests of the CLI and the demo run what was built.
  resolve: {
    alias: [
      { find: /^@acr3901\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
      { find: /^@acr3901\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['{packages,internal,apps,examples}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // No test, nor any program that one starts, may reach this machine's system bus.
    env: { DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent/acr3901-bus' },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
  },
});

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** What every test runs with. On its own, it runs the tests of the package in the current folder. */
export default defineConfig({
  // Tests import the libraries' sources, so nothing has to be built first.
  ssr: { resolve: { conditions: ['@acr3901/source', 'node'] } },
  test: {
    setupFiles: [fileURLToPath(new URL('setup.ts', import.meta.url))],
    env: {
      // No test, nor any program that one starts, may reach this machine's system bus.
      DBUS_SYSTEM_BUS_ADDRESS: 'unix:path=/nonexistent/acr3901-bus',
    },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // One more than the cores that CI has, since many tests mostly wait.
    maxWorkers: 3,
  },
});

import { fileURLToPath } from 'node:url';
import { mergeConfig } from 'vitest/config';
import shared from '../../test/support/package.config.js';

const bundle = fileURLToPath(new URL('../../test/support/bundle-cli.ts', import.meta.url));

export default mergeConfig(shared, { test: { name: 'cli', globalSetup: bundle } });

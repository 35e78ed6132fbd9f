import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { build } from '../../apps/demo/node_modules/vite/dist/node/index.js';
import { root } from '../support/needs.js';

test('a page that opens a reader downloads at most 15,000 bytes, with no polyfill', async () => {
  // From the built packages, with the demo's bundler as it comes.
  const { output } = await build({
    configFile: false,
    root,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: join(root, 'test/web/smallest-page.js') } },
  });
  expect(output).toHaveLength(1);
  const [{ code, modules }] = output;
  const size = gzipSync(code, { level: 9 }).length;
  const used = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);
  const expected = /\/packages\/[\w-]+\/dist\/|\/@noble\/ciphers\/|smallest-page/;
  process.stdout.write(`The page's script: ${size} bytes gzipped.\n`);
  expect(used.join()).toMatch(/@noble\/ciphers\/aes\.js/);
  expect(used.filter((path) => !expected.test(path))).toEqual([]);
  expect(code).not.toMatch(/\bBuffer\.|\bprocess\.|\brequire\(/);
  expect(size).toBeLessThanOrEqual(15_000);
});

// What a page downloads to open a reader, beside the AES code that it cannot do without.
import { fileURLToPath } from 'node:url';
import { buildSync, type StdinOptions } from 'esbuild';
import { buildPage, gzipped, PAGE } from '../test/web/page-size.js';
import { verdict } from './measure.js';

const PAGE_LIMIT = 20_000;

const withEsbuild = (stdin: StdinOptions): number =>
  gzipped(
    buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0]
      .text,
  );

const resolveDir = fileURLToPath(new URL('../packages/auth', import.meta.url));
const aes = withEsbuild({ resolveDir, contents: "export { cbc } from '@noble/ciphers/aes.js';" });
const page = withEsbuild({ resolveDir, contents: `import ${JSON.stringify(PAGE)};` });
console.log('Bytes, minified and gzipped');
console.log(`With esbuild: AES alone ${aes}, the page ${page}, ${(page / aes).toFixed(1)}x`);
verdict('With Vite, the page', (await buildPage()).size, PAGE_LIMIT, 0);

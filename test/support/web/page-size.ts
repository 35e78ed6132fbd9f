import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type Rolldown } from '../../../apps/demo/node_modules/vite/dist/node/index.js';

const PAGE = fileURLToPath(new URL('smallest-page.js', import.meta.url));

const gzipped = (code: string): number => gzipSync(code, { level: 9 }).length;

/** Bundles a script from the built packages, with the demo's bundler as it comes. */
export async function buildPage(input = PAGE) {
  const { output } = (await build({
    configFile: false,
    root: fileURLToPath(new URL('../../..', import.meta.url)),
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input } },
  })) as Rolldown.RolldownOutput;
  if (output.length !== 1) throw new Error('The page has more than one file.');
  const [{ code, modules }] = output;
  return { code, modules, size: gzipped(code) };
}

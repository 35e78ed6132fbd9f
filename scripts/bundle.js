// Makes dist/, the `acr3901` command as npm installs it: everything inlined but the native modules.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist');

/** @type {(folder: string) => Record<string, any>} */
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/**
 * Takes the libraries from their sources, so that an install need not build them.
 * @type {import('esbuild').Plugin}
 */
const sources = {
  name: 'sources',
  setup({ onResolve }) {
    onResolve({ filter: /^@acr3901\// }, ({ path }) => {
      const [, name, entry = 'index'] = path.split('/');
      return { path: join(root, 'packages', name, 'src', `${entry}.ts`) };
    });
  },
};

/**
 * @param {string} folder An installed package.
 * @returns {string}
 */
function licenceOf(folder) {
  const { name, version } = manifestOf(folder);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be inlined.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['apps/cli/src/main.ts'],
  outdir,
  bundle: true,
  // Each command is a file of its own, read only when it is named.
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // ws uses the last two if they happen to be there.
  external: [...Object.keys(manifestOf(root).optionalDependencies), 'bufferutil', 'utf-8-validate'],
  // commander and ws are CommonJS, and require Node's modules.
  banner: {
    js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
  },
  plugins: [sources],
  metafile: true,
  logLevel: 'warning',
});

const inlined = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
);
const licences = [...new Set(inlined)].map((folder) => licenceOf(join(root, folder)));
writeFileSync(join(outdir, 'THIRD-PARTY-LICENSES.txt'), licences.sort().join('\n---\n\n'));

// Makes dist/, the `acr3901` command as npm installs it: everything inlined but the native modules.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licences } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist');
const { optionalDependencies, peerDependencies } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: ['apps/cli/src/main.ts'],
  outdir,
  bundle: true,
  // The libraries come from their sources, so that an install need not build them.
  conditions: ['@acr3901/source', 'module'],
  // Each command is a file of its own, read only when it is named.
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // ws uses the last two if they happen to be there.
  external: [
    ...Object.keys({ ...optionalDependencies, ...peerDependencies }),
    'bufferutil',
    'utf-8-validate',
  ],
  // commander and ws are CommonJS, and require Node's modules.
  banner: {
    js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
  },
  plugins: [licences],
  logLevel: 'warning',
});

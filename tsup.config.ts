import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import type { Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import { licences } from './scripts/licences.js';
import { subpathsOf } from './scripts/subpaths.js';

/** tsup drops the references that these packages' declarations need. */
const REFERENCES: Record<string, string> = {
  reader: '/// <reference lib="esnext.disposable" />',
  'transport-web': '/// <reference types="web-bluetooth" />',
};

/** Jest cannot load these, so the CommonJS build holds what it uses of them. */
const ESM_ONLY = [/^@noble\//, /^@exodus\//];

/** Jest's sandbox has no import(), and esbuild's stand-in for it hides the name from bundlers. */
const lazyRequire = (code: string): string =>
  code.replace(
    /\bimport\(("[^"]+")\)/g,
    'Promise.resolve().then(() => ({ default: require($1) }))',
  );

/** Where @exodus/bytes sees a Buffer, it counts on a TextDecoder too. Jest's jsdom has only the first. */
const withoutBuffer: Plugin = {
  name: 'without-buffer',
  setup: (build) =>
    build.onLoad({ filter: /@exodus.*platform\.native\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('{ Buffer } = globalThis', 'Buffer = undefined'),
    })),
};

/** esbuild links chunks that share nothing by name. We have no side effects, so users get a warning. */
const dropBareImports = (code: string): string =>
  code.replace(/^import "\.[./]*chunk-\w+\.js";\n/gm, '');

/** The declarations inline the private packages too. tsup does not follow their `exports` there. */
const INLINE_INTERNAL = {
  resolve: [/^@acr3901-internal\//],
  compilerOptions: {
    customConditions: [],
    paths: {
      '@acr3901-internal/async/*': ['../../internal/async/src/*.ts'],
      '@acr3901-internal/link/*': ['../../internal/link/src/*.ts'],
    },
  },
};

// Shared by every library. Its `exports` name each entry's source and built file.
export default defineConfig((): Options[] => {
  const shared: Options = {
    entry: Object.fromEntries(
      subpathsOf('.').map(({ built, source }) => [built.replace(/^\.\/dist\/|\.js$/g, ''), source]),
    ),
    target: 'es2022',
    removeNodeProtocol: false,
    external: [/^node:/, '@abandonware/noble', '@stoprocent/noble', 'pcsc-mini', 'usb', 'koffi'],
  };
  const banner = REFERENCES[basename(process.cwd())];
  rmSync('dist', { recursive: true, force: true });
  return [
    {
      ...shared,
      format: 'esm',
      plugins: [
        { name: 'drop-bare-imports', renderChunk: (code) => ({ code: dropBareImports(code) }) },
      ],
    },
    {
      ...shared,
      format: 'cjs',
      noExternal: ESM_ONLY,
      // Their variants for Node need a TextDecoder, which Jest's jsdom lacks.
      platform: 'neutral',
      esbuildPlugins: [licences, withoutBuffer],
      define: { 'import.meta.url': 'undefined' },
      plugins: [{ name: 'lazy-require', renderChunk: (code) => ({ code: lazyRequire(code) }) }],
      // Subpaths must share their modules' state. Without `treeshake`, the chunks are unreadable.
      splitting: true,
      treeshake: true,
    },
    {
      ...shared,
      format: ['esm', 'cjs'],
      dts: { only: true, banner, ...INLINE_INTERNAL },
    },
  ];
});

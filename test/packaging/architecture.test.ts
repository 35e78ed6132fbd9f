import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readJson, root } from '@acr3901-internal/testing/needs';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { subpathsOf } from '../../scripts/subpaths.js';

const PURE_LIBRARIES = ['@noble/hashes', '@noble/curves', '@exodus/bytes', 'fflate'];
const TRANSPORT = ['codec', 'ledger', '@acr3901-internal/link'];
const READER_AND_BELOW = ['codec', 'auth', 'iso7816', 'ccid', 'ledger', 'reader'];

/** What each package may import, beside `types` and the private `async`. */
const ALLOWED = {
  types: [],
  codec: ['@exodus/bytes'],
  auth: ['codec', '@noble/ciphers'],
  iso7816: ['codec'],
  ccid: ['codec', 'iso7816'],
  'memory-cards': ['codec', 'iso7816'],
  pki: ['codec', 'asn1js', ...PURE_LIBRARIES],
  cards: ['codec', 'iso7816', 'pki', '@rgrove/parse-xml', ...PURE_LIBRARIES],
  ledger: ['codec', '@noble/hashes', 'node'],
  reader: ['codec', 'auth', 'iso7816', 'ccid', 'ledger', 'dequal'],
  'transport-node': [...TRANSPORT, 'node', 'pcsc-mini', '@homebridge/dbus-native'],
  'transport-web': TRANSPORT,
  'transport-mobile': [...TRANSPORT, 'base64-js'],
  relay: ['codec'],
  simulator: ['codec', 'ledger', 'iso7816', '@noble/ciphers', ...PURE_LIBRARIES],
  keys: [...READER_AND_BELOW, 'node'],
  diagnostics: [...READER_AND_BELOW, '@noble/ciphers'],
  serve: [...READER_AND_BELOW, 'node'],
  'pcsc-bridge': [...READER_AND_BELOW, 'node', 'koffi'],
};
const WITHOUT_TIMERS = [
  'types',
  'codec',
  'auth',
  'iso7816',
  'ccid',
  'memory-cards',
  'pki',
  'cards',
];

/** The source files of a package or app, each with what it imports, types included. */
function sourcesOf(folder: string) {
  return readdirSync(join(folder, 'src'), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => {
      const path = join(folder, 'src', file);
      const text = readFileSync(path, 'utf8');
      const imports = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
      return { path, text, imports };
    });
}

/** One circle of imports, as the files' names, or none. */
function findCircle(sources) {
  const bare = (path: string) => path.replace(/\.[jt]sx?$/, '');
  const graph = new Map(
    sources.map(({ path, imports }) => [
      bare(path),
      imports.filter((name) => name[0] === '.').map((name) => bare(resolve(dirname(path), name))),
    ]),
  );
  const cleared = new Set();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) return trail.slice(trail.indexOf(file)).map((one) => basename(one));
    if (cleared.has(file)) return undefined;
    for (const next of graph.get(file) ?? []) {
      const circle = visit(next, [...trail, file]);
      if (circle) return circle;
    }
    cleared.add(file);
  };
  return [...graph.keys()].map((file) => visit(file, [])).find(Boolean);
}

const foldersIn = (parent: string) =>
  readdirSync(join(root, parent)).map((name) => `${parent}/${name}`);

test.each(['packages', 'internal', 'apps'].flatMap(foldersIn))(
  '%s has no import circle',
  (folder) => {
    expect(findCircle(sourcesOf(join(root, folder)))).toBeUndefined();
  },
);

test('a circle would be found', () => {
  const files = { a: './b.js', b: './c.js', c: './b.js' };
  const sources = Object.entries(files).map(([name, next]) => ({
    path: `/${name}.ts`,
    imports: [next],
  }));
  expect(findCircle(sources)).toEqual(['b', 'c']);
});

test('every package has its rule', () => {
  expect(readdirSync(join(root, 'packages')).sort()).toEqual(Object.keys(ALLOWED).sort());
});

describe.each(Object.keys(ALLOWED))('%s', (name) => {
  const folder = join(root, 'packages', name);
  const manifest = readJson(join(folder, 'package.json'));
  const sources = sourcesOf(folder);

  test('can be published with the others, and only by pnpm', () => {
    expect(manifest).toMatchObject({
      type: 'module',
      sideEffects: false,
      license: 'MIT',
      publishConfig: { access: 'public' },
      scripts: { prepack: 'node ../../scripts/only-pnpm.js' },
    });
  });

  test('imports only what its layer may', () => {
    const imported = sources.flatMap(({ path, imports }) =>
      imports.flatMap((fileName) => {
        if (fileName.startsWith('.'))
          return resolve(dirname(path), fileName).startsWith(folder) ? [] : [fileName];
        return /^(node(?=:)|(@[^/]+\/)?[^/]+)/.exec(fileName)[0].replace('@acr3901/', '');
      }),
    );
    const allowed = name === 'types' ? [] : ['types', '@acr3901-internal/async', ...ALLOWED[name]];
    expect(imported.filter((dependency) => !allowed.includes(dependency))).toEqual([]);
  });

  if (WITHOUT_TIMERS.includes(name)) {
    test('has no timers', () => {
      expect(
        sources
          .filter(({ text }) => /\bset(Timeout|Interval)\b/.test(text))
          .map(({ path }) => path),
      ).toEqual([]);
    });
  }

  test('as built, loads through require, starts nothing, and keeps Buffer out of its types', () => {
    for (const { subpath, types } of subpathsOf(folder)) {
      const script = `const names = Object.keys(require('${join(manifest.name, subpath)}'));
        const native = Object.keys(require.cache).filter((path) => path.endsWith('.node'));
        console.log(names.length > 0, native.length);`;
      expect(
        execFileSync(process.execPath, ['--input-type=commonjs', '-e', script], {
          cwd: root,
          encoding: 'utf8',
          timeout: 30_000,
          env: { ...process.env, FORCE_COLOR: '0' },
        }),
      ).toBe('true 0\n');
      expect(
        readFileSync(join(folder, types), 'utf8').replace(/\/\*[\s\S]*?\*\//g, ''),
      ).not.toMatch(/\bBuffer\b/);
    }
  });
});

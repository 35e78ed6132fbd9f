import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { readJson, root } from './support/needs.js';

/** What each package may import, beside `types`. */
const ALLOWED = {
  types: [],
  codec: [],
  auth: ['codec', '@noble/ciphers'],
  iso7816: ['codec'],
  ccid: ['codec', 'iso7816'],
  'memory-cards': ['codec', 'iso7816'],
  reader: ['codec', 'auth', 'iso7816', 'ccid'],
  'transport-node': ['codec', 'node', '@abandonware/noble', 'pcsc-mini', 'usb'],
  'transport-web': ['codec'],
  relay: ['codec'],
  simulator: ['codec', 'iso7816', '@noble/ciphers'],
};
const WITHOUT_TIMERS = ['types', 'codec', 'auth', 'iso7816', 'ccid', 'memory-cards'];

test('every package has its rule', () => {
  expect(readdirSync(join(root, 'packages')).sort()).toEqual(Object.keys(ALLOWED).sort());
});

describe.each(Object.keys(ALLOWED))('%s', (name) => {
  const folder = join(root, 'packages', name);
  const manifest = readJson(join(folder, 'package.json'));
  const sources = readdirSync(join(folder, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join(folder, 'src', file))
    .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

  test('imports only what its layer may', () => {
    const imported = sources.flatMap(({ path, text }) =>
      ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => {
        if (fileName.startsWith('.'))
          return resolve(dirname(path), fileName).startsWith(folder) ? [] : [fileName];
        return /^(node(?=:)|(@[^/]+\/)?[^/]+)/.exec(fileName)[0].replace('@acr3901/', '');
      }),
    );
    const allowed = name === 'types' ? [] : ['types', ...ALLOWED[name]];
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
    expect(manifest).toMatchObject({ type: 'module', sideEffects: false, license: 'MIT' });
    for (const [subpath, { types }] of Object.entries(manifest.exports)) {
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

// The portable packages need nothing that bare React Native lacks, and add no global. This reads all
// of their code, and loads it with its dependencies; test/system/hermes runs whole jobs on the real engine.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { findUnportable, HOST_GLOBALS } from '@acr3901-internal/testing/hermes/unportable';
import { root } from '@acr3901-internal/testing/needs';
import { outsideFolder } from '@acr3901-internal/testing/outside';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { subpathsOf } from '../../scripts/subpaths.js';

const NOT_PORTABLE =
  /packages\/(transport-node|transport-web|pcsc-bridge|serve|(keys|ledger)\/src\/node)\b/;
const packages = readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name));
const isPortable = (path: string) => existsSync(path) && !NOT_PORTABLE.test(path);
const scratch = outsideFolder();

describe('the sources', () => {
  test('use only what React Native has', () => {
    const files = [...packages, join(root, 'internal/link'), join(root, 'internal/async')]
      .map((folder) => join(folder, 'src'))
      .filter(isPortable)
      .flatMap((folder) =>
        readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
      )
      .filter((path) => path.endsWith('.ts') && isPortable(path));
    expect(files.length).toBeGreaterThan(100);
    expect(findUnportable(files)).toEqual([]);
  }, 180_000);

  test('would fail for each of these, and for nothing else', () => {
    const lines = [
      ['new TextDecoder();', 'TextDecoder'],
      ['const copy = { structuredClone };', 'structuredClone'],
      ['const { atob: decode } = globalThis.self;', 'WindowOrWorkerGlobalScope.atob', 'self'],
      ['globalThis.crypto;', 'crypto'],
      ['Buffer.alloc(1);', 'Buffer'],
      ['Intl.Collator;', 'Intl'],
      ['AbortSignal.timeout(1);', 'AbortSignal.timeout'],
      ['(given?: AbortSignal) => given?.throwIfAborted();', 'AbortSignal.throwIfAborted'],
      [
        '(signal: AbortSignal) => signal.addEventListener("abort", Date, { signal });',
        'the signal option of a listener',
      ],
      ['[1].toSorted();', 'Array.toSorted'],
      ['Promise.withResolvers();', 'PromiseConstructor.withResolvers'],
      ['class A { [Symbol.asyncDispose]() {} }', 'SymbolConstructor.asyncDispose'],
      ['class B { static {} }', 'a static block'],
      ['class C extends EventTarget {}', 'EventTarget'],
      ['/\\p{L}/u;', '/\\p{L}/u'],
      ['globalThis.mine = 1;', 'a change to globalThis'],
      ['Object.assign(globalThis, {});', 'a change to globalThis'],
      ['Array.prototype.mine ??= 1;', 'a change to Array'],
      ['const key = Symbol.asyncDispose ?? Symbol.for("dispose");'],
      ['(URL: string, type: Blob) => setTimeout(() => [URL].findLast(Boolean));'],
    ];
    const file = join(scratch, 'sample.ts');
    writeFileSync(file, `${lines.map(([code]) => code).join('\n')}\nexport {};`);
    expect(findUnportable([file]).map((fault) => fault.split('sample.ts:')[1])).toEqual(
      lines.flatMap(([, ...faults], index) => faults.map((fault) => `${index + 1} ${fault}`)),
    );
  }, 180_000);
});

describe("loaded with only React Native's globals", () => {
  const LIST_GLOBALS = `Reflect.ownKeys(globalThis).flatMap((name) => [
    String(name),
    ...[globalThis[name], globalThis[name]?.prototype]
      .flatMap((owner) => (name === 'globalThis' ? [] : Reflect.ownKeys(Object(owner))))
      .map((key) => String(name) + '.' + String(key)),
  ])`;

  /** Runs a file with its dependencies, resolved as Metro would. Returns the globals that it adds. */
  async function load(entry: string) {
    const { outputFiles } = await build({
      stdin: {
        contents: `import * as all from ${JSON.stringify(entry)}; Object.keys(all);`,
        resolveDir: root,
      },
      bundle: true,
      write: false,
      platform: 'neutral',
      format: 'iife',
      // Metro drops no unused code.
      treeShaking: false,
      ignoreAnnotations: true,
      conditions: ['react-native'],
      mainFields: ['react-native', 'main'],
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    });
    // Hermes has TextEncoder, and @noble/curves uses it as it loads.
    const host = [...HOST_GLOBALS, 'TextEncoder'].map((name) => [name, globalThis[name]]);
    const context = createContext(Object.fromEntries(host));
    runInContext('delete globalThis.Intl; delete globalThis.WebAssembly;', context);
    const before = new Set(runInContext(LIST_GLOBALS, context));
    runInContext(outputFiles[0].text, context);
    return [...runInContext(LIST_GLOBALS, context)].filter((name) => !before.has(name));
  }

  const entries = packages.flatMap((folder) =>
    subpathsOf(folder)
      .map(({ subpath, source }) => ({
        name: join(basename(folder), subpath),
        file: join(folder, source),
      }))
      .filter(({ file }) => isPortable(file)),
  );

  test.each(entries)('$name starts, and adds no global', async ({ file }) => {
    expect(await load(file)).toEqual([]);
  });

  test('a file that needs a missing global, or adds one, would be caught', async () => {
    const file = join(scratch, 'loaded.js');
    writeFileSync(file, 'export const decoder = new TextDecoder();');
    await expect(load(file)).rejects.toThrow('TextDecoder is not defined');
    writeFileSync(file, 'Symbol.mine = 1; globalThis.mine = undefined;');
    expect((await load(file)).sort()).toEqual(['Symbol.mine', 'mine']);
  });
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SPECIMEN_TYPES } from '@acr3901/simulator/specimens';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { readJson, root } from '@acr3901-internal/testing/needs';
import {
  fakeAdapterOutside,
  INSTALL_TIME,
  installLibraries,
  onEachNode,
  outsideFolder,
  packLibraries,
  pnpm,
  tarballsIn,
} from '@acr3901-internal/testing/outside';
import { succeed } from '@acr3901-internal/testing/processes';
import {
  compile,
  type Snippet,
  snippets,
  specimenFor,
  writeSnippet,
} from '@acr3901-internal/testing/snippets';
import { publint } from 'publint';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { subpathsOf } from '../../scripts/subpaths.js';

const WAYS = ['import', 'require'] as const;
const PACKAGES = readdirSync(join(root, 'packages'));
const { devDependencies } = readJson(join(root, 'package.json'));
const manifestOf = (name: string) => readJson(join(root, 'packages', name, 'package.json'));
const examplesOf = (name: string) => snippets(`packages/${name}/README.md`);
const outside = outsideFolder();

async function expectOutput(project: string, program: string, { prints }: Snippet, env = {}) {
  expect(prints, 'the example says what it prints').not.toEqual([]);
  const stdout = await succeed([process.execPath, program], { cwd: project, env });
  expect(stdout.trimEnd().split('\n')).toEqual(prints);
}

/** What a README's first example may import beside its own package and Node's modules. */
const ALSO_INSTALLED: Record<string, string[]> = {
  // It takes a whole Reader, which no short stand-in can be.
  'pcsc-bridge': ['@acr3901/reader', '@acr3901/simulator'],
  'transport-mobile': ['react-native', 'react-native-ble-manager'],
};

// pnpm lets a project import only what it has installed itself.
test.each(PACKAGES)("the first example in %s's README needs that package alone", (name) => {
  const [{ code }] = examplesOf(name);
  const others = ts
    .preProcessFile(code)
    .importedFiles.map(({ fileName }) => fileName)
    .filter((path) => !path.startsWith('node:') && !`${path}/`.startsWith(`@acr3901/${name}/`));
  expect(others).toEqual(ALSO_INSTALLED[name] ?? []);
});

describe('a strict TypeScript project with every library', () => {
  const project = join(outside, 'all');
  beforeAll(() => {
    const nodeTypes = `@types/node@${devDependencies['@types/node']}`;
    return installLibraries(project, [], [nodeTypes, '@abandonware/noble']);
  }, INSTALL_TIME);

  describe.each(PACKAGES)('%s', (name) => {
    const tarball = join(project, `vendor/acr3901-${name}-${manifestOf(name).version}.tgz`);
    const installed = join(project, 'node_modules/@acr3901', name);

    test('has its licence, a README with an example and a link to its page, and no message that needs docs/', () => {
      expect(readdirSync(installed)).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
      expect(examplesOf(name)).not.toEqual([]);
      // The registry resolves such a link by the manifest's repository.
      expect(readFileSync(join(installed, 'README.md'), 'utf8')).toContain('](../../docs/');
      const files = readdirSync(join(installed, 'dist'), { recursive: true });
      for (const file of files.filter((name) => name.includes('.'))) {
        expect(readFileSync(join(installed, 'dist', file), 'utf8')).not.toMatch(/docs\/\S+\.md/);
      }
    });

    test('passes publint and attw', async () => {
      const pack = { tarball: Uint8Array.from(readFileSync(tarball)).buffer };
      expect((await publint({ pack, level: 'warning' })).messages).toEqual([]);
      await succeed([join(root, 'node_modules/.bin/attw'), tarball], { cwd: root });
    });
  });

  describe("and the READMEs' examples", () => {
    // That of transport-mobile needs React Native, and runs in the package's own tests.
    const runnable = PACKAGES.filter((name) => name !== 'transport-mobile');
    const examples = [...snippets('README.md'), ...runnable.flatMap(examplesOf)];
    const sources = () =>
      examples.flatMap((one) => WAYS.map((by) => writeSnippet(project, one, by)));
    let complaints: string;

    beforeAll(async () => {
      const files = sources().map(({ source }) => source);
      complaints = await compile(project, files, { types: ['node'] });
    });

    test('compiles', () => expect(complaints).toBe(''));

    describe.each(WAYS)('by %s', (by) => {
      test.each(examples)('runs $name', async (example) => {
        const { env } = fakeAdapterOutside({
          readers: [{ serial: '001234', card: specimenFor(example) }],
        });
        env.XDG_STATE_HOME = scratchFolder();
        if (example.code.includes('document.')) {
          env.NODE_OPTIONS += ` --import=${new URL('page-preload.js', import.meta.url)}`;
        }
        await expectOutput(project, writeSnippet(project, example, by).program, example, env);
      });
    });
  });

  test.each([
    ['a page', { module: 'ESNext', moduleResolution: 'Bundler' }],
    ['CommonJS under node16', { module: 'Node16' }],
    ['the old CommonJS resolution', { module: 'CommonJS', moduleResolution: 'Node10' }],
  ])("has types that need no help from Node's, for %s", async (_, options) => {
    const entries = PACKAGES.flatMap((name) =>
      subpathsOf(join(root, 'packages', name)).map(({ subpath }) =>
        join('@acr3901', name, subpath),
      ),
    );
    const lines = entries.map((entry, i) => `export * as entry${i} from '${entry}';`);
    writeFileSync(join(project, 'entries.ts'), lines.join('\n'));
    expect(await compile(project, ['entries.ts'], { ...options, noEmit: true })).toBe('');
  });
});

describe('a pnpm project with only reader, cards and simulator', () => {
  const project = join(outside, 'cards');
  const program = `import { readCard } from '@acr3901/cards';
    import { openBluetooth } from '@acr3901/reader';
    import { SimulatedReader } from '@acr3901/simulator';
    import { createSpecimen, SPECIMEN_TYPES } from '@acr3901/simulator/specimens';
    for (const type of SPECIMEN_TYPES) {
      const reader = await openBluetooth(new SimulatedReader({ card: createSpecimen(type) }));
      console.log((await readCard(await reader.waitForCard(), { photo: true })).type);
      await reader.close();
    }`;
  const names = ['reader', 'cards', 'simulator'];
  beforeAll(async () => {
    const printed = await packLibraries(project, names);
    writeFileSync(
      join(project, 'pnpm-workspace.yaml'),
      printed.slice(printed.indexOf('overrides:')),
    );
    await pnpm(project, ['add', ...tarballsIn(project)]);
  }, INSTALL_TIME);

  test('is given no private package', () => {
    expect(tarballsIn(project).filter((file) => file.includes('internal'))).toEqual([]);
  });

  onEachNode((node) =>
    test('reads every specimen', async () => {
      const stdout = await succeed([node, '--input-type=module', '-e', program], { cwd: project });
      expect(stdout.trimEnd().split('\n')).toEqual(SPECIMEN_TYPES);
    }),
  );
});

describe('a strict TypeScript project with memory-cards alone', () => {
  const project = join(outside, 'memory-cards');
  const [example] = examplesOf('memory-cards');
  beforeAll(() => installLibraries(project, ['memory-cards']), INSTALL_TIME);

  test('holds nothing but its own dependencies', () => {
    const { packages } = readJson(join(project, 'node_modules/.package-lock.json'));
    expect(Object.keys(packages)).toEqual([
      ...['codec', 'iso7816', 'memory-cards', 'types'].map(
        (name) => `node_modules/@acr3901/${name}`,
      ),
      'node_modules/@exodus/bytes',
    ]);
  });

  test("compiles and runs the README's example", async () => {
    const files = WAYS.map((by) => writeSnippet(project, example, by));
    expect(
      await compile(
        project,
        files.map(({ source }) => source),
      ),
    ).toBe('');
    for (const { program } of files) await expectOutput(project, program, example);
  });

  test('is refused a method that the model lacks', async () => {
    const code = `${example.code}await card.presentCode('FFFFFF');\n`;
    const { source } = writeSnippet(project, { ...example, name: 'wrong', code });
    expect(await compile(project, [source])).toMatch(/'presentCode' does not exist/);
  });
});

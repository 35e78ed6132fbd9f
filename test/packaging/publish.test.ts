// The release command, on a copy of the repository, against a registry on loopback.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, lacking, readJson, root } from '@acr3901-internal/testing/needs';
import {
  INSTALL_TIME,
  newProject,
  npm,
  outsideFolder,
  pnpm,
  snapshot,
} from '@acr3901-internal/testing/outside';
import { succeed } from '@acr3901-internal/testing/processes';
import { startRegistry } from '@acr3901-internal/testing/registry';
import { afterAll, beforeAll, expect, test } from 'vitest';

const LIBRARIES = readdirSync(join(root, 'packages')).map((name) => `@acr3901/${name}`);
const REPOSITORY = 'git+https://example.invalid/acr3901.git';
const PROGRAM = `import { readCard, toPerson } from '@acr3901/cards';
  import { openBluetooth } from '@acr3901/reader';
  import { SimulatedReader } from '@acr3901/simulator';
  import { createSpecimen } from '@acr3901/simulator/specimens';
  const reader = await openBluetooth(new SimulatedReader({ card: createSpecimen('belgian-id') }));
  console.log(toPerson(await readCard(await reader.waitForCard())).surname);
  await reader.close();`;

describeWith('a release', lacking('git'), () => {
  const outside = outsideFolder();
  const clone = join(outside, 'clone');
  const git = {
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.invalid',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.invalid',
  };
  let registry: Awaited<ReturnType<typeof startRegistry>>;
  let version: string;
  const published = async (name: string) =>
    (await (await fetch(registry.url + name)).json()).versions;

  beforeAll(async () => {
    registry = await startRegistry(outside);
    await snapshot(clone);
    const manifest = join(clone, 'package.json');
    writeFileSync(manifest, JSON.stringify({ ...readJson(manifest), repository: REPOSITORY }));
    writeFileSync(
      join(clone, '.changeset/test.md'),
      '---\n"@acr3901/codec": patch\n---\n\nA test.\n',
    );
    await succeed(['sh', '-ec', 'git add --all; git commit -m Prepare'], { cwd: clone, env: git });
    // Its own installation comes from the usual registry, and its build from this one's cache.
    await npm(clone, ['start', '--', '--version']);
    const TURBO_CACHE_DIR = join(root, '.turbo/cache');
    await npm(clone, ['run', 'release'], { ...git, ...registry.env, TURBO_CACHE_DIR });
    ({ version } = readJson(manifest));
  }, INSTALL_TIME);
  afterAll(() => registry?.close());

  test('publishes every package at one new version, with ranges and its origin', async () => {
    expect(version).not.toBe(readJson(join(root, 'package.json')).version);
    expect(readdirSync(join(outside, 'storage')).filter((name) => /acr3901/.test(name))).toEqual([
      '@acr3901',
      'acr3901',
    ]);
    expect(readdirSync(join(outside, 'storage/@acr3901'))).toHaveLength(LIBRARIES.length);
    for (const name of ['acr3901', ...LIBRARIES]) {
      const { [version]: manifest, ...others } = await published(name);
      const ranges = Object.values({ ...manifest.dependencies, ...manifest.optionalDependencies });
      expect([others, ranges.filter((range) => !/^[~^]/.test(range))], name).toEqual([{}, []]);
      expect(manifest.repository.url ?? manifest.repository, name).toBe(REPOSITORY);
    }
  });

  test('is committed, tagged and named in the changelog', async () => {
    const said = await succeed(['sh', '-ec', 'git status --short; git tag --points-at'], {
      cwd: clone,
    });
    expect(said).toBe(`v${version}\n`);
    expect(readFileSync(join(clone, 'CHANGELOG.md'), 'utf8')).toContain(`\n## ${version}\n`);
  });

  test.each([
    ['npm', (project, env) => npm(project, ['install', '--omit=optional', ...LIBRARIES], env)],
    ['pnpm', (project, env) => pnpm(project, ['add', '--no-optional', ...LIBRARIES], env)],
  ])('installs with %s, and reads a specimen', { timeout: INSTALL_TIME }, async (name, install) => {
    const project = newProject(join(outside, name));
    const cache = join(outside, `${name}-cache`);
    await install(project, {
      ...registry.env,
      npm_config_cache: cache,
      npm_config_cache_dir: cache,
    });
    const program = [process.execPath, '--input-type=module', '-e', PROGRAM];
    expect(await succeed(program, { cwd: project })).toBe('SPECIMEN\n');
  });

  test('runs by npx', { timeout: INSTALL_TIME }, async () => {
    const env = { ...registry.env, npm_config_cache: join(outside, 'npx-cache') };
    const command = [
      'exec',
      '--yes',
      '--omit=optional',
      '--',
      'acr3901',
      '--reader',
      'sim:belgian-id',
      'read',
    ];
    expect(await npm(newProject(join(outside, 'npx')), command, env)).toMatch(/Surname +SPECIMEN/);
  });

  test('cannot be made by hand with npm, which would ship "workspace:"', async () => {
    const byHand = npm(join(clone, 'packages/codec'), ['publish', '--dry-run'], registry.env);
    await expect(byHand).rejects.toThrow('npm run release');
  });
});

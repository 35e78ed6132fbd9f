// The packed libraries inside other people's tools. The programs are in hosts/.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isoCard } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, readJson, root } from '@acr3901-internal/testing/needs';
import {
  fakeAdapterOutside,
  INSTALL_TIME,
  installLibraries,
  outsideFolder,
} from '@acr3901-internal/testing/outside';
import { Pcscd, pcscdLacks, VPCD_DRIVER, vpcdConfig } from '@acr3901-internal/testing/pcsc/pcscd';
import { serveCard } from '@acr3901-internal/testing/pcsc/vpcd-card';
import { succeed } from '@acr3901-internal/testing/processes';
import { build } from 'esbuild';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { subpathsOf } from '../../scripts/subpaths.js';

const TOOLS = [
  '@abandonware/noble@1.9.2-26',
  '@vue/reactivity@3.5.48',
  'jest@29.7.0',
  'jest-environment-jsdom@29.7.0',
  'webpack@5.114.1',
  'ws@8.23.4',
  'zone.js@0.14.2',
];
const { optionalDependencies, peerDependencies } = readJson(join(root, 'package.json'));
const NATIVE = Object.keys({ ...optionalDependencies, ...peerDependencies });
const ENTRIES = readdirSync(join(root, 'packages')).flatMap((folder) => {
  const { name } = readJson(join(root, 'packages', folder, 'package.json'));
  return subpathsOf(join(root, 'packages', folder)).map(({ subpath }) => join(name, subpath));
});

const project = join(outsideFolder(), 'hosts');
const node = (args: string[], env = {}) =>
  succeed([process.execPath, ...args], { cwd: project, env });

/** Takes a TypeScript file of ours into the project, where it uses the installed libraries. */
const bring = (file: string, name: string) =>
  build({
    entryPoints: [join(root, file)],
    outfile: join(project, name),
    bundle: true,
    format: 'esm',
    external: ['@acr3901/*'],
    platform: 'node',
  });

beforeAll(async () => {
  await installLibraries(project, [], TOOLS);
  cpSync(new URL('hosts', import.meta.url), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(join(project, 'entries.json'), JSON.stringify(ENTRIES));
  await bring('packages/transport-web/test/fake-device.ts', 'fake-device.js');
  await bring('test/packaging/usb-preload.ts', 'usb-preload.js');
}, INSTALL_TIME);

test.each(['node', 'jsdom'])('Jest 29 runs them in its %s environment', async (environment) => {
  const jest = ['node_modules/jest/bin/jest.js', '--json', `--env=${environment}`];
  const report = JSON.parse(await node([...jest, '--testRegex=/jest.cjs$']));
  expect(report).toMatchObject({ success: true, numPassedTests: ENTRIES.length + 5 });
});

test('instanceof holds across the two builds, and Node itself loads only one', async () => {
  const script = `const esm = await import('@acr3901/types');
    const require = (await import('node:module')).createRequire(process.cwd() + '/');
    const cjs = require('./node_modules/@acr3901/types/dist/index.cjs');
    const [a, b] = [esm, cjs].map(({ Acr3901Error }) => Acr3901Error);
    console.log(a === b, new a('TIMEOUT', '') instanceof b, new b('TIMEOUT', '') instanceof a);
    console.log(require('@acr3901/types').Acr3901Error === a);`;
  expect(await node(['--input-type=module', '-e', script])).toBe('false true true\ntrue\n');
});

test("all that we hand out works inside Vue's ref", async () => {
  expect(await node(['vue.js'])).toBe('done\n');
});

test('every link loss is noticed under zone.js', async () => {
  expect(await node(['zone.js'])).toBe('3\n');
});

const BUNDLERS = {
  esbuild: (outfile: string, external: string[]) =>
    build({
      entryPoints: [join(project, 'routes.js')],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      external,
    }),
  async 'webpack for electron-main'(outfile: string, external: string[]) {
    const stats = await promisify(createRequire(join(project, '/'))('webpack'))({
      mode: 'production',
      optimization: { minimize: false },
      target: 'electron-main',
      context: project,
      entry: './routes.js',
      output: { path: join(outfile, '..'), filename: 'main.cjs' },
      externals: Object.fromEntries(external.map((name) => [name, `commonjs ${name}`])),
    });
    expect(stats.toJson('errors-warnings')).toMatchObject({ errors: [], warnings: [] });
  },
};

describe.each(Object.keys(BUNDLERS))('bundled by %s', (name) => {
  const bundle = join(project, name.replaceAll(' ', '-'), 'main.cjs');
  beforeAll(() => BUNDLERS[name](bundle, NATIVE));

  test('reaches a reader over Bluetooth', async () => {
    expect(await node([bundle, 'ble'], fakeAdapterOutside().env)).toBe('9000\n');
  });

  test('reaches a reader over raw USB', async () => {
    expect(await node(['--import=./usb-preload.js', bundle, 'usb'])).toBe('9000\n');
  });

  describeWith('with a pcscd', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
    test('reaches a card through PC/SC', async () => {
      const rig = await Pcscd.create();
      onTestFinished(() => rig.close());
      await rig.start([vpcdConfig()]);
      onTestFinished(serveCard(await rig.dial(), isoCard()));
      expect(await node([bundle, 'pcsc'])).toBe('9000\n');
    });
  });

  test('with nothing external, and alone in a folder, every route blames bundling', async () => {
    const alone = join(scratchFolder(), 'main.cjs');
    await BUNDLERS[name](alone, []);
    for (const route of ['ble', 'pcsc', 'usb']) {
      expect(await node([alone, route])).toMatch(/^bundled: .*keep it external/);
    }
  });
});

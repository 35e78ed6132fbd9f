import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isoCard } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, lacking, readJson, root } from '@acr3901-internal/testing/needs';
import {
  fakeAdapterOutside,
  INSTALL_TIME,
  newProject,
  npm,
  onEachNode,
  outsideFolder,
  snapshot,
} from '@acr3901-internal/testing/outside';
import {
  Pcscd,
  pcscdLacks,
  until,
  VPCD_DRIVER,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { serveCard } from '@acr3901-internal/testing/pcsc/vpcd-card';
import { start } from '@acr3901-internal/testing/processes';
import { snippets } from '@acr3901-internal/testing/snippets';
import { publint } from 'publint';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';

const manifest = readJson(join(root, 'package.json'));
const CHALLENGE = /^([\dA-F]{2}\s){8}90 00/m;
const NO_NOBLE =
  /@abandonware\/noble"? is not installed.*compiler.*npm install @abandonware\/noble/;

function shell(project: string, line: string, env = {}) {
  const PATH = [join(project, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const settings = { PATH, XDG_STATE_HOME: scratchFolder(), ...env };
  return start(['sh', '-ec', line], { cwd: project, env: settings }).done;
}

async function expectChallenge(project: string, route: string, env = {}) {
  expect(await shell(project, `acr3901 --reader ${route} apdu 0084000008`, env)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(CHALLENGE),
  });
}

async function expectMissing(project: string, route: string, message: RegExp) {
  const { status, stdout } = await shell(project, `acr3901 --json --reader ${route} atr`);
  expect({ status, ...JSON.parse(stdout).error }).toEqual({
    status: 1,
    reason: 'module-missing',
    code: 'UNAVAILABLE',
    message: expect.stringMatching(message),
  });
}

/** What `doctor` says of each route's module, on a machine with no devices. */
async function moduleChecks(project: string, env = { NODE_OPTIONS: '' }) {
  const preload = pathToFileURL(join(root, 'test/support/machine/doctor-preload.js'));
  const { stdout } = await shell(project, 'acr3901 --json --reader sim doctor', {
    ...env,
    NODE_OPTIONS: `${env.NODE_OPTIONS} --import=${preload}`,
    FAKE_ROOT: scratchFolder(),
  });
  const checks = JSON.parse(stdout).machine.filter(({ id }) => id.endsWith('-module'));
  return Object.fromEntries(checks.map(({ route, status }) => [route, status]));
}

const binaries = (project: string) =>
  readdirSync(join(project, 'node_modules'), { recursive: true }).filter((file) =>
    file.endsWith('.node'),
  );

test("the command has the libraries' version and native modules", () => {
  const [transport, bridge] = ['transport-node', 'pcsc-bridge'].map((name) =>
    readJson(join(root, 'packages', name, 'package.json')),
  );
  expect(manifest).toMatchObject({
    version: transport.version,
    peerDependencies: transport.peerDependencies,
  });
  expect(manifest.optionalDependencies).toEqual({
    ...bridge.optionalDependencies,
    ...transport.optionalDependencies,
  });
});

describeWith('the installed command', lacking('git', 'make', 'python3'), () => {
  const outside = outsideFolder();
  const repository = join(outside, 'repository');
  const tarball = join(repository, `acr3901-${manifest.version}.tgz`);
  const compiler = join(outside, 'compiler');
  const failingCompiler = { CC: compiler, CXX: compiler };

  beforeAll(async () => {
    writeFileSync(compiler, '#!/bin/sh\necho >> "$LOG"\nexit 1\n', { mode: 0o755 });
    await snapshot(repository);
    await npm(repository, ['pack'], { ...failingCompiler, LOG: '/dev/null' });
  }, INSTALL_TIME);

  describe.each([
    ['a git URL', `git+${pathToFileURL(repository)}`],
    ['the tarball', tarball],
  ])('from %s, when the native builds fail', (name, source) => {
    const project = join(outside, name.replaceAll(' ', '-'));
    const LOG = join(project, 'compiler.log');
    beforeAll(
      () => npm(newProject(project), ['install', source], { ...failingCompiler, LOG }),
      INSTALL_TIME,
    );

    onEachNode((node) =>
      test('reads a specimen', async () => {
        const line = `PATH="${dirname(node)}:$PATH" acr3901 --reader sim:belgian-id read`;
        expect(await shell(project, line)).toMatchObject({
          status: 0,
          stdout: expect.stringMatching(/Surname +SPECIMEN/),
        });
      }),
    );

    test('says what Bluetooth lacks', async () => {
      // With it, the next step would reach the machine's own adapter.
      expect(existsSync(join(project, 'node_modules/@abandonware'))).toBe(false);
      await expectMissing(project, 'ble', NO_NOBLE);
    });
  });

  describe('without its optional modules', () => {
    const project = join(outside, 'bare');
    const installed = join(project, 'node_modules/acr3901');
    beforeAll(async () => {
      await npm(newProject(project), ['install', '--omit=optional', tarball]);
      expect(binaries(project)).toEqual([]);
    }, INSTALL_TIME);

    test("runs its README's example", async () => {
      const [{ code }] = snippets('apps/cli/README.md', 'sh');
      expect(await shell(project, code)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(CHALLENGE),
      });
    });

    test('loads every command', async () => {
      const [, list] = (await shell(project, 'acr3901 --help')).stdout.split(/^Commands:$/m);
      const names = list.split('\n\n')[0].match(/(?<=^ {2})(?!help)[a-z-]+/gm);
      expect(names).toEqual(expect.arrayContaining(['read', 'mem', 'serve']));
      for (const name of names) {
        expect(await shell(project, `acr3901 help ${name}`)).toMatchObject({
          status: 0,
          stdout: expect.stringContaining(`Usage: acr3901 ${name}`),
        });
      }
    });

    test.each([
      ['ble', NO_NOBLE],
      ['pcsc', /"pcsc-mini" is not installed.*--include=optional/],
      ['usb', /"usb" is not installed.*--include=optional/],
    ])('says what %s lacks, and how to get it', (route, message) =>
      expectMissing(project, route, message),
    );

    test('is told so by doctor', async () => {
      const checks = await moduleChecks(project);
      expect(checks).toEqual({ ble: 'problem', pcsc: 'problem', usb: 'problem' });
    });

    test('carries its licence, and those of what it inlines', () => {
      expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toContain('MIT');
      const text = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
      for (const name of ['@noble/ciphers', 'commander', 'ws']) {
        expect(text.split('\n---\n\n').find((part) => part.startsWith(`${name} `))).toMatch(
          /Copyright.*Permission is hereby granted/s,
        );
      }
    });

    test('ships every page that a message names', () => {
      const code = readdirSync(join(installed, 'dist'))
        .map((file) => readFileSync(join(installed, 'dist', file), 'utf8'))
        .join('\n');
      const pages = ['docs/cli.md', ...(code.match(/docs\/[\w-]+\.md/g) ?? [])];
      expect(pages.filter((page) => !existsSync(join(installed, page)))).toEqual([]);
    });

    test('passes publint', async () => {
      const pack = { tarball: Uint8Array.from(readFileSync(tarball)).buffer };
      expect((await publint({ pack, level: 'warning' })).messages).toEqual([]);
    });
  });

  describe('with its optional modules, and the noble for Linux', () => {
    const project = join(outside, 'full');
    // Only noble's socket needs a build, and the fake takes its place.
    beforeAll(
      () =>
        npm(newProject(project), ['install', '--ignore-scripts', tarball, '@abandonware/noble']),
      INSTALL_TIME,
    );
    const watchNative = {
      NODE_OPTIONS: `--import=${new URL('native-preload.js', import.meta.url)}`,
    };

    test('loads none of them for --help', async () => {
      expect(await shell(project, 'acr3901 --help', watchNative)).toEqual({
        status: 0,
        stdout: expect.stringContaining('Usage: acr3901'),
        stderr: '',
      });
      const loading = await shell(project, `node -e "require('koffi')"`, watchNative);
      expect(loading.stderr, 'a load would have been seen').toMatch(/^Native module: .*koffi/);
    });

    test('is told so by doctor', async () => {
      const checks = await moduleChecks(project, fakeAdapterOutside().env);
      expect(checks).toMatchObject({ ble: 'ok', usb: 'ok' });
    });

    test('reaches a Bluetooth reader through noble', async () => {
      const { env, report } = fakeAdapterOutside();
      await expectChallenge(project, 'ble', env);
      expect(report()).toMatchObject({ attempts: 1, connections: 0 });
    });

    describeWith('and a pcscd', [...pcscdLacks(), ...lacking(VPCD_DRIVER)], () => {
      test('reaches a card through pcsc-mini', async () => {
        const rig = await Pcscd.create();
        onTestFinished(() => rig.close());
        await rig.start([vpcdConfig()]);
        onTestFinished(serveCard(await rig.dial(), isoCard()));
        const route = `'pcsc:${VPCD_READER}'`;
        await until(
          'the card',
          async () => (await shell(project, `acr3901 --reader ${route} atr`)).status === 0,
        );
        await expectChallenge(project, route);
      });
    });
  });
});

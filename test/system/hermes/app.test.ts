// The Expo example as a user installs it, from our tarballs. The same install gives React Native's
// own start-up code, for a bundle that runs on a real Hermes.
import { createHash, createPublicKey, randomBytes, verify, X509Certificate } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeCard, readCard } from '@acr3901/cards';
import { toHex } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen, SPECIMEN_TYPES } from '@acr3901/simulator/specimens';
import { PHONE_EXAMPLES } from '@acr3901-internal/testing/hermes/examples';
import { describeWith, readJson, root } from '@acr3901-internal/testing/needs';
import { INSTALL_TIME, npm, outsideFolder } from '@acr3901-internal/testing/outside';
import { succeed } from '@acr3901-internal/testing/processes';
import { snippets } from '@acr3901-internal/testing/snippets';
import { beforeAll, describe, expect, test } from 'vitest';

/** The only Hermes that its makers publish as a program which can run a bundle. */
const HERMES = { 'linux x64': 'linux64-bin/hermes', 'darwin x64': 'osx-bin/hermes' }[
  `${process.platform} ${process.arch}`
];
const LIBRARIES = [
  'cards',
  'diagnostics',
  'keys',
  'memory-cards',
  'relay',
  'simulator',
  'transport-mobile',
];

const project = join(outsideFolder(), 'app');
const inProject = (...command: string[]) =>
  succeed(command, {
    cwd: project,
    timeout: INSTALL_TIME,
    env: { CI: '1', EXPO_OFFLINE: '1', EXPO_NO_TELEMETRY: '1', TMPDIR: join(project, '..') },
  });
const tool = (path: string, ...args: string[]) =>
  inProject(process.execPath, join('node_modules', path), ...args);

beforeAll(async () => {
  const { dependencies } = readJson(join(root, 'examples/expo/package.json'));
  const { devDependencies } = readJson(join(root, 'packages/transport-mobile/package.json'));
  const others = [
    ...Object.entries(devDependencies).filter(([name]) => !name.startsWith('@acr3901')),
    ['@react-native/metro-config', dependencies['react-native']],
    ['hermes-engine-cli', '0.12.0'],
  ].map((pair) => pair.join('@'));
  cpSync(join(root, 'examples/expo'), project, { recursive: true });
  await npm(project, ['--prefix', root, 'run', 'pack:libraries', 'vendor', ...LIBRARIES]);
  const tarballs = readdirSync(join(project, 'vendor')).map((file) => `./vendor/${file}`);
  await npm(project, ['install', '--ignore-scripts', ...tarballs, ...others]);
}, INSTALL_TIME);

describe('the Expo example', { timeout: INSTALL_TIME }, () => {
  test("type-checks, with the manual's programs, against the three real libraries", async () => {
    for (const { name, code } of PHONE_EXAMPLES)
      writeFileSync(join(project, `src/${name}.ts`), code);
    // So that the check cannot pass because types, theirs or ours, have turned into `any`.
    writeFileSync(
      join(project, 'src/mismatch.ts'),
      `import { bleManagerEndpoint } from '@acr3901/transport-mobile/ble-manager';
      import { blePlxEndpoint } from '@acr3901/transport-mobile/ble-plx';
      import { capacitorEndpoint, scanBluetooth } from '@acr3901/transport-mobile/capacitor';
      import { BleClient } from '@capacitor-community/bluetooth-le';
      import Manager from 'react-native-ble-manager';
      import { BleManager } from 'react-native-ble-plx';
      // @ts-expect-error
      bleManagerEndpoint(BleClient);
      // @ts-expect-error
      blePlxEndpoint(Manager);
      // @ts-expect-error
      capacitorEndpoint(new BleManager());
      // @ts-expect-error
      (await scanBluetooth(BleClient))[0].id.toFixed();`,
    );
    expect(await tool('typescript/bin/tsc')).toBe('');
  });

  test("declares both systems' permissions, with the settings that the manual gives", async () => {
    const config = JSON.parse(
      await tool('expo/bin/cli', 'config', '--type', 'introspect', '--json'),
    );
    const { android, ios } = config._internal.modResults;
    expect(ios.infoPlist.NSBluetoothAlwaysUsageDescription).toContain('card reader');
    expect(android.manifest.manifest['uses-permission'].map(({ $ }) => $)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ 'android:name': 'android.permission.BLUETOOTH_CONNECT' }),
        expect.objectContaining({
          'android:name': 'android.permission.BLUETOOTH_SCAN',
          'android:usesPermissionFlags': 'neverForLocation',
        }),
      ]),
    );
    const [{ code }] = snippets('docs/phones.md', 'json');
    expect(readJson(join(project, 'app.json'))).toMatchObject(JSON.parse(code));
  });

  test('is built by expo export for iOS and Android', async () => {
    await tool('expo/bin/cli', 'export', '--platform', 'ios', '--platform', 'android');
    const { fileMetadata } = readJson(join(project, 'dist/metadata.json'));
    for (const platform of ['ios', 'android']) {
      const { bundle } = fileMetadata[platform];
      expect(bundle).toMatch(/\.hbc$/);
      const bytecode = readFileSync(join(project, 'dist', bundle));
      for (const text of ['ae448001-6e87', 'Read a card'])
        expect(bytecode.includes(text), text).toBe(true);
    }
  });
});

describeWith(
  'a Metro bundle under Hermes, through react-native-ble-manager',
  HERMES ? [] : ['an x64 machine'],
  () => {
    let results: Record<string, unknown>;

    beforeAll(async () => {
      const copy = (from: string, to = from) =>
        cpSync(join(root, from), join(project, to), { recursive: true });
      copy('test/system/hermes/app');
      for (const part of ['package.json', 'phone']) {
        copy(`test/support/${part}`, `node_modules/@acr3901-internal/testing/${part}`);
      }
      await inProject(process.execPath, 'test/system/hermes/app/bundle.cjs');
      const scene = `globalThis.scene = { entropy: [${randomBytes(8192).join()}] };`;
      const parts = ['test/system/hermes/app/prelude.js', 'hermes-bundle.js'].map((file) =>
        readFileSync(join(project, file), 'utf8'),
      );
      writeFileSync(join(project, 'run.js'), [scene, ...parts].join('\n'));
      const hermes = join(project, 'node_modules/hermes-engine-cli', HERMES);
      const lines = (await inProject(hermes, '-w', '-lazy', '-Xmicrotask-queue', 'run.js'))
        .trimEnd()
        .split('\n');
      expect(lines.filter((line) => !line.startsWith('['))).toEqual([]);
      results = Object.fromEntries(lines.map((line) => JSON.parse(line)));
    }, INSTALL_TIME);

    test("has React Native's globals, and the SDK adds none", () => {
      expect(results.engine).toEqual({
        hermes: '0.12.0',
        navigator: 'ReactNative',
        lacks: ['TextDecoder', 'structuredClone', 'crypto', 'Buffer'],
      });
      // One is from react-native-get-random-values, and the other from React Native's EventTarget.
      expect(results.addedGlobals).toEqual(['crypto', 'event']);
    });

    test('without getRandomValues, names it and the package, and uses no key', () => {
      expect(results.withoutRandom).toEqual({
        error: {
          code: 'UNSUPPORTED',
          reason: 'no-random',
          message: expect.stringMatching(/crypto\.getRandomValues.*react-native-get-random-values/),
        },
        spent: 0,
        records: 0,
      });
    });

    test("reads the Thai ID's Thai text and photo, and the eGK's compressed XML", () => {
      const [thai, egk] = [createSpecimen('thai-id').fields, createSpecimen('german-egk').fields];
      expect(results['thai-id']).toMatchObject({
        holder: `${thai.title} ${thai.givenNames} ${thai.surname}`,
        photo: toHex(thai.photo),
      });
      expect(results['german-egk']).toMatchObject({ holder: `${egk.givenNames} ${egk.surname}` });
    });

    test.each(SPECIMEN_TYPES)('reads %s as Node does', async (type) => {
      const reader = await openBluetooth(new SimulatedReader({ card: createSpecimen(type) }));
      const data = await readCard(await reader.connect(), { photo: true });
      await reader.close();
      expect(results[type]).toEqual({
        type,
        ...describeCard(data),
        photo: data.photo && toHex(data.photo),
      });
    });

    test('verifies a tachograph download, and reads X.509', () => {
      expect(results.verification).toEqual([true, false, true]);
    });

    test.each(['belgian-1.8', 'belgian-1.7', 'idemia', 'thales', 'piv', 'openpgp'])(
      'changes the PIN of %s, and signs what Node verifies',
      (name) => {
        expect(results[`sign ${name}`]).toEqual([expect.any(String), expect.any(String)]);
        const [spki, signature] = results[`sign ${name}`].map((hex) => Buffer.from(hex, 'hex'));
        const key = createPublicKey({ key: spki, format: 'der', type: 'spki' });
        const data = Buffer.from('A message');
        const [hash, message] =
          name === 'openpgp'
            ? [null, createHash('sha256').update(data).digest()]
            : ['sha256', data];
        expect(verify(hash, message, key, signature)).toBe(true);
      },
    );

    test('makes a Web eID token, and verifies a card', () => {
      const [certificate, signature] = ['unverifiedCertificate', 'signature'].map((name) =>
        Buffer.from(results.logIn[name], 'base64'),
      );
      const digests = ['https://example.org', 'n'.repeat(44)].map((text) =>
        createHash('sha384').update(text).digest(),
      );
      const key = { key: new X509Certificate(certificate).publicKey, dsaEncoding: 'ieee-p1363' };
      expect(verify('sha384', Buffer.concat(digests), key, signature)).toBe(true);
      expect(results.verify).toEqual([
        ['signed-data', 'holds-key'],
        ['unknown-issuer', 'issuer-failed'],
      ]);
    });

    test('dumps a memory card, writes to it and restores it', () => {
      const [blank] = results.memory;
      expect(blank).toMatch(/^A2131091[0-9A-F]{504}$/);
      expect(results.memory).toEqual([
        blank,
        `${blank.slice(0, 0x80)}CAFE${blank.slice(0x84)}`,
        blank,
      ]);
    });

    test('carries on after an abort and a drop', () => {
      expect(results.interruptions).toEqual(['ABORTED', 'DISCONNECTED', 0x9000]);
    });

    test('examines the reader', () => {
      expect(results.diagnostics).toEqual({
        statuses: expect.arrayContaining(['agrees']),
        lines: expect.arrayContaining([expect.stringContaining('0 different, 0 failed')]),
      });
    });

    test("relays the reader over React Native's WebSocket", () => {
      expect(results.relay).toEqual({ length: 8, sw: 0x9000 });
    });

    test('spends one attempt on a wrong key, and the ledger bars the next', () => {
      expect(results.wrongKey).toMatchObject({
        errors: [{ code: 'AUTH_FAILED' }, { code: 'AUTH_FAILED', reason: 'key-barred' }],
        spent: 1,
      });
    });
  },
);

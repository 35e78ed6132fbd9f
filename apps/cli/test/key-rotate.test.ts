import { createDecipheriv } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encryptKeyRewrite } from '@acr3901/auth';
import { fromHex, toHex } from '@acr3901/codec';
import { SimulatedReader } from '@acr3901/simulator';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, readJson, root } from '@acr3901-internal/testing/needs';
import { describe, expect, test } from 'vitest';
import { converse, lackingTerminal } from './terminal.js';

const OLD = '00112233445566778899AABBCCDDEEFF';
const NEW = '0F1E2D3C4B5A69788796A5B4C3D2E1F0';
const ROTATE = ['--key-file', 'old.key', 'key', 'rotate', 'new.key', '--backup', 'backup.json'];

/** A folder with both key files, and a reader that has the old key behind the real noble. */
function bench() {
  const cwd = scratchFolder();
  const path = (name) => join(cwd, name);
  const simulator = new SimulatedReader({ masterKey: OLD }).save();
  writeFileSync(path('reader.json'), JSON.stringify({ simulator }));
  writeFileSync(path('old.key'), OLD);
  writeFileSync(path('new.key'), NEW);
  const env = (scene = {}) => ({
    XDG_STATE_HOME: path('state'),
    NODE_OPTIONS: `--import=${new URL('rotation-preload.js', import.meta.url)}`,
    ROTATION: JSON.stringify({ state: path('reader.json'), ...scene }),
  });
  return {
    cwd,
    path,
    env,
    run: (args, scene?) => runCli(args, { cwd, env: env(scene) }),
    json: (args, scene?) => runJson(args, { cwd, env: env(scene) }),
    reader: () => readJson(path('reader.json')).simulator.reader,
    steps: () => readJson(path('reader.json')).steps,
    backup: () => readJson(path('backup.json')),
  };
}

test('stores both keys and C1 before the rewrite, and proves the new key once', async () => {
  const { json, path, reader, steps, backup } = bench();
  expect(await json([...ROTATE, '--yes'])).toMatchObject({
    status: 0,
    json: { backup: 'backup.json', proven: true },
  });
  expect(reader()).toMatchObject({ masterKey: NEW, failedAttempts: 0 });
  expect(backup()).toMatchObject({
    version: 1,
    oldKey: OLD,
    newKey: NEW,
    c1: expect.stringMatching(/^[\dA-F]{32}$/),
  });
  expect(statSync(path('backup.json')).mode & 0o777).toBe(0o600);
  expect(steps().slice(0, 3)).toEqual(['flush the backup', 'store the backup', 'connect']);
  expect(steps().filter((step) => step === 'connect')).toHaveLength(2);

  const again = await json(['--key-file', 'old.key', 'info']);
  expect(again.json.error).toMatchObject({
    code: 'AUTH_FAILED',
    message: expect.stringContaining('was replaced'),
  });
  expect(reader().failedAttempts).toBe(0);
});

test('a rotation on the simulator says that no real reader was changed', async () => {
  const { cwd } = bench();
  const rotate = ['--reader', 'sim', 'key', 'rotate', 'new.key', '--yes'];
  expect((await runCli(rotate, { cwd })).stderr).toContain('simulated, and forgets this key');
  const kept = await runCli(['--sim-state', 'sim.json', ...rotate], { cwd });
  expect(kept.stderr).toContain('No real reader was changed: this one is simulated.');
});

test('killed at any step, it has left the working key on disk', { timeout: 300_000 }, async () => {
  const whole = bench();
  await whole.run([...ROTATE, '--yes']);
  const held = [];
  const kills = whole.steps().map((_, i) => i + 1);
  const killInTurn = async () => {
    for (let killAt = kills.shift(); killAt; killAt = kills.shift()) {
      const { run, reader, steps, backup, path } = bench();
      const { status } = await run([...ROTATE, '--yes'], { killAt });
      expect({ status, steps: steps().length }).toEqual({ status: null, steps: killAt });
      const { masterKey, failedAttempts } = reader();
      held[killAt - 1] = masterKey;
      expect(failedAttempts).toBe(0);
      if (!steps().includes('connect') && !existsSync(path('backup.json'))) continue;
      expect(backup()).toMatchObject({ oldKey: OLD, newKey: NEW });
      if (masterKey === OLD) continue;
      expect(backup().c1).toHaveLength(32);
      expect(steps().filter((step) => step === 'flush the backup')).toHaveLength(2);
      expect(await run(['--key-file', 'new.key', 'info'])).toMatchObject({ status: 0 });
    }
  };
  // Most of each run is the scan's wait for a second reader.
  await Promise.all(Array.from({ length: 5 }, killInTurn));
  expect([...new Set(held)]).toEqual([OLD, NEW]);
});

test.each([1, 2, 3])(
  'killed at step %i, it leaves nothing that blocks the retry',
  async (killAt) => {
    const { run, reader } = bench();
    expect((await run([...ROTATE, '--yes'], { killAt })).status).toBeNull();
    expect((await run([...ROTATE, '--yes'])).status).toBe(0);
    expect(reader().masterKey).toBe(NEW);
  },
);

describe('an unknown outcome', () => {
  test.each([
    ['drop-link-before', OLD, 'old.key'],
    ['drop-link-after', NEW, 'new.key'],
    ['lose-reply', NEW, 'new.key'],
  ])('after %s is reported, and the right key still opens the reader', async (type, key, file) => {
    const { json, run, reader, steps } = bench();
    const scene = { fault: { type, skip: 3 } };
    const result = await json(['--timeout', '6', ...ROTATE, '--yes'], scene);
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/outcome is unknown.*backup\.json.*--key-file "new\.key"/s),
      json: { backup: 'backup.json', error: { outcomeUnknown: true } },
    });
    expect(result.stdout + result.stderr).not.toMatch(new RegExp(`${OLD}|${NEW}`, 'i'));
    expect(steps().filter((step) => step === 'connect')).toHaveLength(1);
    expect(reader()).toMatchObject({ masterKey: key, failedAttempts: 0 });
    expect((await run(['--key-file', file, 'info'])).status).toBe(0);
  });

  test('after a checksum error is not taken for a refusal of the key', async () => {
    const fault = { type: 'error', code: 1, plain: true, skip: 3 };
    const { json } = await bench().json([...ROTATE, '--yes'], { fault });
    expect(json.error).toMatchObject({ readerCode: 1, outcomeUnknown: true });
  });

  test('of the proof comes with advice that names the reader, and works', async () => {
    const { run } = bench();
    const fault = { type: 'drop-link-after', skip: 5 };
    const { stderr } = await run(['--reader', 'ble:000001', ...ROTATE, '--yes'], { fault });
    const [, advice] = /not proven yet.*^ {2}acr3901 (.*?)$/ms.exec(stderr);
    expect(advice).toBe('--reader "ble:000001" --key-file "new.key" info');
    expect((await run(advice.replaceAll('"', '').split(' '))).status).toBe(0);
  });

  test('on firmware that chains the blocks costs one attempt, and the advice works', async () => {
    const { run, reader, path } = bench();
    const { status, stderr } = await run([...ROTATE, '--yes'], { chains: path('backup.json') });
    expect({ status, wrong: reader().failedAttempts }).toEqual({ status: 1, wrong: 1 });
    const advice = [...stderr.matchAll(/^ {2}acr3901 (.*)/gm)].map(([, line]) => line);
    expect(advice).toHaveLength(2);
    for (const line of advice) {
      expect((await run(line.replaceAll('"', '').split(' '))).status).toBe(0);
    }
  });
});

test('a full disk holds back a proof, but does not hide that the key was replaced', async () => {
  const whole = bench();
  await whole.run([...ROTATE, '--yes']);
  const [early, late] = [bench(), bench()];
  const results = await Promise.all([
    early.json([...ROTATE, '--yes'], { fullAt: whole.steps().indexOf('store a verdict') + 1 }),
    late.json([...ROTATE, '--yes'], { fullAt: whole.steps().length }),
  ]);
  expect(results.map(({ json }) => json)).toMatchObject([
    { error: { code: 'UNAVAILABLE', message: expect.stringContaining('the disk is full') } },
    { proven: true },
  ]);
  expect([early.reader().masterKey, late.reader().masterKey]).toEqual([OLD, NEW]);
});

test('a failure before the rewrite leaves the key, and no backup', async () => {
  const { json, reader, path } = bench();
  const result = await json([...ROTATE, '--yes'], { fault: { type: 'drop-link-after', skip: 2 } });
  expect(result.json.error.message).toContain('The key was not changed.');
  expect(result.json.error.outcomeUnknown).toBeUndefined();
  expect([reader().masterKey, existsSync(path('backup.json'))]).toEqual([OLD, false]);
});

test.each([
  ['without consent', ROTATE, /--yes/],
  ['over an earlier backup', [...ROTATE.slice(0, -1), 'old.key', '--yes'], /exists already/],
  ['with nowhere to save', [...ROTATE.slice(0, -1), 'no/folder', '--yes'], /no such file/],
  ['to the current key', ['--key-file', 'old.key', 'key', 'rotate', 'old.key', '--yes'], /current/],
])('nothing is sent %s', async (_, args, message) => {
  const { run, steps, path } = bench();
  expect(await run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(steps()).not.toContain('connect');
  expect(readFileSync(path('old.key'), 'utf8')).toBe(OLD);
});

describeWith('on a terminal', lackingTerminal, () => {
  test.each([
    ['yes', 0, NEW],
    ['y', 2, OLD],
  ])('it asks first, and the answer %j gives status %i', async (answer, status, key) => {
    const { cwd, env, reader } = bench();
    const result = await converse(ROTATE.join(' '), [['"yes"', `${answer}\r`]], {
      cwd,
      env: env(),
    });
    expect([result.status, reader().masterKey]).toEqual([status, key]);
  });
});

test('over USB it says that the key is unproven, and remembers a refusal', async () => {
  const { path } = bench();
  const preload = new URL('fake-usb-preload.ts', import.meta.url);
  const env = {
    NODE_OPTIONS: `--import=tsx --import=${preload}`,
    FAKE_USB: 'iso',
    XDG_STATE_HOME: path('state'),
  };
  const rotate = (...key) =>
    runJson(['--reader', 'usb', ...key, 'key', 'rotate', path('new.key'), '--yes'], {
      cwd: root,
      env,
    });
  const wrong = ['--key-file', path('old.key')];
  expect((await rotate(...wrong)).json.error.message).toMatch(/refused.*not changed/s);
  expect((await rotate(...wrong)).json.error.message).toContain('already failed');
  const { status, json } = await rotate();
  expect({ status, proven: json.proven }).toEqual({ status: 0, proven: false });
  expect(readdirSync(path('state/acr3901/key-backups'))).toHaveLength(2);
  expect(readJson(json.backup)).toMatchObject({ oldKey: 'FF'.repeat(16), newKey: NEW });
});

test("a backup of version 1, with the manual's example, gives its three keys", async () => {
  const sample = join(root, 'test/fixtures/key-backup-v1.json');
  const extract = async (which) => (await runJson(['key', 'extract', sample, which])).json.key;
  const [oldKey, newKey, chained] = await Promise.all(['old', 'new', 'chained'].map(extract));
  expect([oldKey, newKey]).toEqual(['FF'.repeat(16), '1122334455667788'.repeat(2)]);
  const sent = encryptKeyRewrite(fromHex(oldKey), fromHex(newKey), fromHex('11'.repeat(16)));
  const firmware = createDecipheriv('aes-128-cbc', fromHex(oldKey), new Uint8Array(16));
  expect(chained).toBe(toHex(firmware.setAutoPadding(false).update(sent).subarray(16)));
});

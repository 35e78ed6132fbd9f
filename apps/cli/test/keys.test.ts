import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import { SimulatedReader } from '@acr3901/simulator';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { readJson, root } from '@acr3901-internal/testing/needs';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { SAVED_AS } from '@acr3901-internal/testing/saved-as';
import { describe, expect, test } from 'vitest';
import { readKeyFile } from '../src/keys/master-key.js';

const KEY = '00112233445566778899AABBCCDDEEFF';

describe('a key file', () => {
  const read = (content) => {
    const path = join(scratchFolder(), 'reader.key');
    writeFileSync(path, content);
    return readKeyFile(path);
  };

  test.each(SAVED_AS)('may be saved as %s', async (_, save) => {
    const text = `# front desk\n${KEY.replace(/../g, '$& ')}# spare\n\n`;
    expect(toHex(await read(save(text)))).toBe(KEY);
  });

  test.each([`"${KEY}" \r\n`, KEY.replace(/../g, '0x$&, '), KEY.replace(/..(?!$)/g, '$&:')])(
    'may hold %j',
    async (text) => expect(toHex(await read(text))).toBe(KEY),
  );

  test.each([KEY, 'FF'.repeat(16), '00'.repeat(16), `FFFE${KEY.slice(4)}`, `${'41'.repeat(15)}01`])(
    'may be the raw bytes %s',
    async (hex) => expect(toHex(await read(fromHex(hex)))).toBe(hex),
  );

  test.each([
    [KEY.slice(0, 16), 'half a key'],
    [`${KEY.slice(0, 14)}\r\n`, 'half a key'],
    [`\ufeff${KEY.slice(0, 13)}`, 'half a key'],
    [Buffer.from(KEY.slice(0, 8), 'utf16le'), 'half a key'],
    ['mötley 44556677', 'half a key'],
    [fromHex(`${KEY}0A`), 'a raw key has 16 bytes, not 17'],
    [KEY.slice(2), 'holds 15 bytes'],
    ['', 'holds 0 bytes'],
    [`${KEY}\n${KEY}`, 'holds 32 bytes'],
    [`# desk\n${KEY.slice(1)}O`, 'line 2, column 32'],
    [`${KEY}\u200b`, 'U+200B'],
    [KEY.repeat(3000), 'larger than'],
  ])('is refused, unquoted, in case %#', async (content, cause) => {
    const { message } = await read(content).catch((error) => error);
    expect(message).toContain('reader.key');
    expect(message).toContain(cause);
    expect(message).not.toContain('445566');
  });
});

test('key generate makes a private file, and never replaces one', async () => {
  const path = join(scratchFolder(), 'reader.key');
  const { stdout } = await runCli(['key', 'generate', path]);
  const key = toHex(await readKeyFile(path));
  expect(stdout).not.toContain(key);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect((await runCli(['key', 'generate', path])).status).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe(`${key}\n`);
  const printed = (await runCli(['key', 'generate'])).stdout;
  expect(printed).toMatch(/^[\dA-F]{32}\n$/);
  expect(printed).not.toContain(key);
});

describe('a key that has failed', () => {
  function bench() {
    const folder = scratchFolder();
    const state = join(folder, 'reader.json');
    const home = join(folder, 'home');
    writeFileSync(state, JSON.stringify(new SimulatedReader({ masterKey: KEY }).save()));
    return {
      home,
      attempts: () => readJson(state).reader.failedAttempts,
      run: (args, key?) =>
        runJson(['--reader', 'sim', '--sim-state', state, ...args], {
          env: { XDG_STATE_HOME: home, ACR3901_MASTER_KEY: key },
        }),
    };
  }

  test('is not tried again without --force, whatever the command', async () => {
    const { run, attempts } = bench();
    const mem = ['mem', 'read', '0', '1', '--card', 'SLE4442', '--force'];
    for (const args of [['info'], ['info'], ['atr'], ['set', 'sleep', '60'], mem]) {
      expect(await run(args)).toMatchObject({
        status: 1,
        json: { error: { code: 'AUTH_FAILED' } },
      });
    }
    expect(attempts()).toBe(1);
    expect((await run(['info'])).stderr).toMatch(
      /already failed.* put --force before the command\.\n$/,
    );
    await run(['info', '--force']);
    await run(['--force', ...mem]);
    await run(['info']);
    expect(attempts()).toBe(3);
    // After three failures in a row, even the right key takes a person's word.
    expect((await run(['info'], KEY)).json.error.reason).toBe('key-barred');
    expect(await run(['--force', 'info'], KEY)).toMatchObject({
      stderr: '',
      json: { factoryKey: false },
    });
    await run(['info']);
    expect(attempts()).toBe(0);
  });

  test('is stored as a fingerprint, and stays refused if its record is damaged', async () => {
    const { run, attempts, home } = bench();
    const wrong = '5A'.repeat(16);
    await run(['info'], wrong);
    for (const name of readdirSync(home, { recursive: true })) {
      if (!name.endsWith('.json')) continue;
      expect(name + readFileSync(join(home, name), 'utf8')).not.toMatch(/5a5a5a/i);
      writeFileSync(join(home, name), '{');
    }
    expect((await run(['info'], wrong)).json.error.message).toContain('damaged');
    expect(attempts()).toBe(1);
  });

  test('is not remembered for a simulated reader that lasts one command', async () => {
    const env = { XDG_STATE_HOME: scratchFolder(), ACR3901_MASTER_KEY: KEY };
    expect((await runCli(['--reader', 'sim', 'info'], { env })).status).toBe(1);
    expect(readdirSync(env.XDG_STATE_HOME)).toEqual([]);
  });

  test('is known from a record of version 1, for that reader alone', async () => {
    const home = scratchFolder();
    cpSync(join(root, 'test/fixtures/key-verdicts-v1'), join(home, 'acr3901/keys'), {
      recursive: true,
    });
    const wrongKeys = async (serial) => {
      const { env, report } = fakeAdapter({ readers: [{ serial, masterKey: KEY }] });
      expect((await runCli(['info'], { env: { ...env, XDG_STATE_HOME: home } })).status).toBe(1);
      return report().wrongKeys;
    };
    expect(await Promise.all(['000001', '000002'].map(wrongKeys))).toEqual([0, 1]);
  });
});

test('info warns of the factory key', async () => {
  expect(await runJson(['--reader', 'sim', 'info'])).toMatchObject({
    stderr: expect.stringContaining('still has the factory key'),
    json: { factoryKey: true },
  });
});

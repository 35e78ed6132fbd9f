import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { access, constants, link } from 'node:fs/promises';
import { join } from 'node:path';
import { fromHex } from '@acr3901/codec';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { root } from '@acr3901-internal/testing/needs';
import { KEY } from '@acr3901-internal/testing/storage';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fileLedger, lockFile, writeAtomically } from '../src/node.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, link: vi.fn(real.link), access: vi.fn(real.access) };
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
  vi.mocked(link).mockReset();
  vi.mocked(access).mockReset();
});

function scratchFile(content?: string) {
  const folder = scratchFolder();
  const path = join(folder, 'file');
  if (content !== undefined) writeFileSync(path, content);
  return { folder, path, read: () => readFileSync(path, 'utf8') };
}

describe('fileLedger', () => {
  test("opens the command's record of version 1", async () => {
    const home = scratchFolder();
    vi.stubEnv('XDG_STATE_HOME', home);
    cpSync(join(root, 'test/fixtures/key-verdicts-v1'), join(home, 'acr3901/keys'), {
      recursive: true,
    });
    expect(await fileLedger().verdict('c0ffee000001', 'FF'.repeat(16))).toBe('failed');
  });

  test('takes a record that cannot be read for a damaged one', async () => {
    const folder = scratchFolder();
    const ledger = fileLedger({ folder });
    await ledger.record('reader', KEY, 'worked');
    const path = join(folder, readdirSync(folder, { recursive: true }).at(-1));
    rmSync(path);
    mkdirSync(path);
    expect(await ledger.verdict('reader', KEY)).toBe('unreadable');
  });

  test("forgets one reader's keys, and no other's", async () => {
    const ledger = fileLedger({ folder: scratchFolder() });
    for (const id of ['a', 'b']) await ledger.record(id, KEY, 'failed');
    await ledger.forgetReader('a');
    expect([await ledger.verdict('a', KEY), await ledger.verdict('b', KEY)]).toEqual([
      undefined,
      'failed',
    ]);
  });

  test('records hold while the state folder is read-only, and after it', async () => {
    const home = scratchFolder();
    vi.stubEnv('XDG_STATE_HOME', home);
    vi.stubEnv('TMPDIR', scratchFolder());
    await fileLedger().record('before', KEY, 'failed');
    await fileLedger().record('during', KEY, 'worked');
    // Root may write anywhere, so the file system's refusal is played.
    const real = vi.mocked(access).getMockImplementation();
    vi.mocked(access).mockImplementation(async (path, mode) => {
      if (path.startsWith(home) && mode === constants.W_OK) throw new Error('EROFS');
      return real(path, mode);
    });
    await expect(fileLedger().begin('before', fromHex(KEY))).rejects.toMatchObject({
      reason: 'key-barred',
    });
    await fileLedger().record('during', KEY, 'failed');
    vi.mocked(access).mockReset();
    expect(await fileLedger().verdict('during', KEY)).toBe('failed');
    await fileLedger().record('during', KEY, 'replaced');
    expect(await fileLedger().verdict('during', KEY)).toBe('replaced');
  });

  test('falls back on a temporary folder, unless it was given one', async () => {
    const [{ path }, temporary] = [scratchFile(''), scratchFolder()];
    vi.stubEnv('XDG_STATE_HOME', path);
    vi.stubEnv('TMPDIR', temporary);
    await fileLedger().record('reader', KEY, 'failed');
    expect(await fileLedger().verdict('reader', KEY)).toBe('failed');
    expect(readdirSync(temporary)).toEqual([expect.stringMatching(/^acr3901-keys-/)]);
    await expect(fileLedger({ folder: path }).begin('reader', fromHex(KEY))).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      reason: 'no-storage',
    });
  });
});

describe('lockFile', () => {
  test('waits for a running holder, but not for one that was killed', async () => {
    const { folder, path } = scratchFile();
    writeFileSync(`${path}.turn-${spawnSync(process.execPath, ['-v']).pid}-a`, '');
    writeFileSync(`${path}.turn-${process.pid}-b`, '');
    utimesSync(`${path}.turn-${process.pid}-b`, 0, 0);
    const unlock = await lockFile(path);
    await expect(lockFile(path, { timeout: 300 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    await unlock();
    await expect.poll(() => readdirSync(folder), { timeout: 20_000 }).toEqual([]);
  });

  test('keeps a long turn from looking stale', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const { folder, path } = scratchFile();
    const unlock = await lockFile(path);
    const marker = join(folder, readdirSync(folder)[0]);
    utimesSync(marker, 0, 0);
    vi.advanceTimersByTime(60_000);
    await expect.poll(() => statSync(marker).mtimeMs, { timeout: 20_000 }).toBeGreaterThan(0);
    await unlock();
  });
});

describe('writeAtomically', () => {
  test.each([true, false])('with hard links %s, makes a new file only once', async (hasLinks) => {
    if (!hasLinks) vi.mocked(link).mockRejectedValue(Object.assign(new Error(), { code: 'EPERM' }));
    const { folder, path, read } = scratchFile();
    await writeAtomically(path, 'first', { replace: false });
    await expect(writeAtomically(path, 'second', { replace: false })).rejects.toThrow(
      'exists already',
    );
    expect(link).toHaveBeenCalledTimes(2);
    expect([read(), statSync(path).mode & 0o777, readdirSync(folder)]).toEqual([
      'first',
      0o600,
      ['file'],
    ]);
  });

  test.skipIf(process.platform === 'win32')('never replaces a FIFO by a file', async () => {
    const { path } = scratchFile();
    execFileSync('mkfifo', [path]);
    await expect(writeAtomically(path, 'text')).rejects.toThrow('not a regular file');
    expect(statSync(path).isFIFO()).toBe(true);
  });
});

import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describe, expect, test } from 'vitest';
import { fileBackup } from '../src/node.js';

function scratchFile(content?: string) {
  const folder = scratchFolder();
  const path = join(folder, 'file');
  if (content !== undefined) writeFileSync(path, content);
  return { path, read: () => readFileSync(path, 'utf8') };
}

describe('fileBackup', () => {
  test.each([undefined, '', 'keys'])('takes the place of %j', async (content) => {
    const { path, read } = scratchFile(content);
    await fileBackup(path).create('keys');
    expect([read(), statSync(path).mode & 0o777]).toEqual(['keys', 0o600]);
    await fileBackup(path).discard('keys');
    expect(existsSync(path)).toBe(false);
  });

  test('neither replaces nor discards anything else', async () => {
    const { path, read } = scratchFile('KEYS');
    await expect(fileBackup(path).create('keys')).rejects.toThrow('exists already');
    await fileBackup(path).discard('keys');
    expect(read()).toBe('KEYS');
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import { recoverKey } from '@acr3901/keys';
import { fileLedger } from '@acr3901/keys/node';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { damagedFile, expectNoKey, KEY, withEach } from '@acr3901-internal/testing/damaged-files';
import { fixture } from '@acr3901-internal/testing/needs';
import { outcome } from '@acr3901-internal/testing/properties';
import { expect, test } from 'vitest';

test('a damaged backup gives only a key that it holds, and is never quoted', async () => {
  const path = join(scratchFolder(), 'backup.json');
  const sound = { ...fixture('key-backup-v1.json'), oldKey: KEY, newKey: KEY };
  await withEach(path, damagedFile(sound), 200, async (text) => {
    for (const which of ['new', 'old', 'chained']) {
      const key = outcome(() => recoverKey(text, which));
      if (key instanceof Error) expectNoKey(key);
      else if (which === 'chained') expect(key).toHaveLength(16);
      else expect(text.toUpperCase()).toContain(`"${which.toUpperCase()}KEY":"${toHex(key)}"`);
    }
  });
});

test('damage to the record of a failed key never clears the key', async () => {
  const folder = scratchFolder();
  const ledger = fileLedger({ folder });
  await ledger.record('reader', fromHex(KEY), 'failed');
  const path = join(
    folder,
    readdirSync(folder, { recursive: true }).find((name) => name.endsWith('.json')),
  );
  await withEach(path, damagedFile(JSON.parse(readFileSync(path, 'utf8'))), 300, async () => {
    expect(await ledger.verdict('reader', fromHex(KEY))).toMatch(/^(failed|unreadable)$/);
  });
});

import { join } from 'node:path';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { damagedFile, expectNoKey, KEY, withEach } from '@acr3901-internal/testing/damaged-files';
import { refusal } from '@acr3901-internal/testing/properties';
import { expect, test } from 'vitest';
import { Registry } from '../registry.js';

test("damage to the data server's record of a held key never frees the key", async () => {
  const folder = scratchFolder();
  const registry = new Registry(folder);
  const token = await registry.add('SIM-1', KEY);
  const sound = { ...(await registry.find(token)), state: 'held' };
  await withEach(join(folder, 'SIM-1.json'), damagedFile(sound), 200, async () => {
    const record = await registry.find(token).catch(refusal);
    if (record instanceof Error) expectNoKey(record);
    else if (record) expect(record).toMatchObject({ serial: 'SIM-1', state: 'held' });
  });
});

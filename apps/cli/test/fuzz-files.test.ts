import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHex, toHex } from '@acr3901/codec';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import {
  damagedFile,
  expectNoKey,
  KEY,
  UNPRINTABLE,
  withEach,
} from '@acr3901-internal/testing/damaged-files';
import { fixture } from '@acr3901-internal/testing/needs';
import { damaged, damagedText, refusal } from '@acr3901-internal/testing/properties';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../src/commands/shell/history.js';
import { readKeyFile } from '../src/keys/master-key.js';

test('a damaged key file gives 16 bytes or a refusal, and is never quoted', async () => {
  const path = join(scratchFolder(), 'key');
  const sound = fc.constantFrom(KEY, `"${KEY}" \r\n`, `# key\n${toHex(fromHex(KEY), '\n')}\n`);
  const contents = fc.oneof(
    damagedText(sound),
    damaged(sound.map((text) => Buffer.from(`\ufeff${text}`, 'utf16le'))),
    damaged(fc.constant(fromHex(KEY))),
  );
  await withEach(path, contents, 300, async () => {
    const key = await readKeyFile(path).catch(refusal);
    if (key instanceof Error) expectNoKey(key);
    else expect(key).toHaveLength(16);
  });
});

test('a damaged history gives printable lines, or a warning and stays as it is', async () => {
  const path = join(scratchFolder(), 'history.json');
  const sound = fixture('shell-history-v1.json');
  const check = async (text) => {
    const warnings = [];
    const history = new History((warning) => warnings.push(warning), path);
    await history.saved;
    expect(history.lines.map((line) => line.trim()).join('')).not.toMatch(/\p{Cc}/u);
    if (warnings.length === 0) return;
    history.add('atr', 'file');
    await history.saved;
    expect(warnings).toEqual([expect.stringMatching(/is damaged|later version/)]);
    expect(readFileSync(path)).toEqual(Buffer.from(text));
  };
  await withEach(path, damagedFile(sound), 200, check, [
    JSON.stringify({ ...sound, version: UNPRINTABLE }),
  ]);
});

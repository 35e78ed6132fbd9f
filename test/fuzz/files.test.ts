import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { fromHex, toHex } from '@acr3901/codec';
import { recoverKey } from '@acr3901/keys';
import { fileLedger } from '@acr3901/keys/node';
import { openBluetooth } from '@acr3901/reader';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../../apps/cli/src/commands/shell/history.js';
import { readKeyFile } from '../../apps/cli/src/keys/master-key.js';
import { scratchFolder } from '../../apps/cli/test/run.js';
import { Registry } from '../../examples/data-server/registry.js';
import { root } from '../support/needs.js';
import {
  damaged,
  damagedJson,
  damagedText,
  outcome,
  refusal,
  runs,
} from '../support/properties.js';

const KEY = 'C0DE5AC0DE5BC0DE5CC0DE5DC0DE5EC0';
const expectNoKey = (error) => expect(inspect(error)).not.toMatch(/C0.?DE.?5|DE.?5..?C0/i);
/** Not even a message can be made of this. */
const UNPRINTABLE = { toString: '' };
const fixture = (name) => JSON.parse(readFileSync(join(root, 'test/fixtures', name), 'utf8'));

/** A JSON file with a wrong field, or with damage to its text. */
const damagedFile = (sound) =>
  fc.oneof(damagedJson(sound).map(JSON.stringify), damagedText(fc.constant(JSON.stringify(sound))));

/** Writes each content to `path` in turn, and calls `check` with it. */
const withEach = (path, contents, count, check, examples = []) =>
  fc.assert(
    fc.asyncProperty(contents, async (content) => {
      writeFileSync(path, content);
      await check(content);
    }),
    { ...runs(count), examples: examples.map((content) => [content]) },
  );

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

test.each(['iso', 'iso-t0', 'AT24C02', 'AT88SC153', 'SLE4442', 'SLE4436', 'AT88SC102'])(
  'a damaged state with the card %s is refused, or works and saves again',
  async (name) => {
    const sound = new SimulatedReader({ card: createCard(name), masterKey: KEY }).save();
    await fc.assert(
      fc.asyncProperty(damagedJson(sound), async (state) => {
        const simulator = outcome(() => SimulatedReader.restore(state));
        if (simulator instanceof Error) return void expectNoKey(simulator);
        const saved = JSON.parse(JSON.stringify(simulator.save()));
        expect(SimulatedReader.restore(saved).save()).toEqual(saved);
        await openBluetooth(simulator, { masterKey: saved.reader.masterKey })
          .then(async (reader) => {
            await reader
              .connect()
              .then((card) => card.transmit('00 A4 00 00 02 01 02 00'))
              .catch(refusal);
            await reader.close();
          })
          .catch(refusal);
      }),
      runs(150),
    );
  },
);

test('a saved number that is no number is refused by its type', () => {
  const saved = new SimulatedReader().save();
  saved.reader.battery = UNPRINTABLE;
  expect(outcome(() => SimulatedReader.restore(saved)).message).toMatch(/^battery .* not object/);
});

import {
  copyFileSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { root } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { History } from '../src/commands/shell/history.js';
import { parseLine, retentionOfLine } from '../src/commands/shell/language.js';

const scratchFile = () => join(scratchFolder(), 'history.json');

async function open(path: string) {
  const warnings = [];
  const history = new History((message) => warnings.push(message), path);
  await history.saved;
  return Object.assign(history, { warnings });
}

async function add(history, ...lines: string[]) {
  for (const line of lines) history.add(line, 'file');
  await history.saved;
}

test('opens the sample of version 1 whole, and adds to it', async () => {
  const path = scratchFile();
  copyFileSync(join(root, 'test/fixtures/shell-history-v1.json'), path);
  await add(await open(path), 'atr');
  expect(await open(path)).toMatchObject({
    lines: ['00 a4 04 00 00', 'reset', 'raw 00 A4 00 0C 02 0101', '00B0000020', 'atr'],
    warnings: [],
  });
});

test('keeps the latest 500 lines, once each, for the owner only', async () => {
  const path = join(scratchFolder(), 'new', 'history.json');
  const lines = Array.from({ length: 600 }, (_, i) => `${i}`);
  await add(await open(path), ...lines, '300', 'A'.repeat(1001));
  const kept = lines.slice(100).filter((line) => line !== '300');
  expect((await open(path)).lines).toEqual([...kept, '300']);
  expect(readdirSync(dirname(path))).toEqual(['history.json']);
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('shells that save at once lose no line', async () => {
  const path = scratchFile();
  const shells = await Promise.all([0, 1, 2].map(() => open(path)));
  await Promise.all(
    shells.map(async (history, i) => {
      for (let line = 0; line < 10; line++) await add(history, `${i} ${line}`);
    }),
  );
  expect((await open(path)).lines).toHaveLength(30);
});

test('takes over the lock of a shell that was killed', async () => {
  const path = scratchFile();
  const marker = `${path}.turn-${process.pid}-old`;
  writeFileSync(marker, '');
  utimesSync(marker, 1, 1);
  await add(await open(path), 'atr');
  expect((await open(path)).lines).toEqual(['atr']);
});

test.each([
  ['{"format":"acr3901-shell-history","version":2,"entries":[]}', 'later version'],
  ['{"format":"acr3901-shell-history","version":1,"lines":["\\u001b[J"]}', 'damaged'],
  ['{"format":"acr3901-shell-hi', 'damaged'],
  ['null', 'damaged'],
])('leaves %s as it is, says so once, and still recalls', async (content, said) => {
  const path = scratchFile();
  writeFileSync(path, content);
  const history = await open(path);
  await add(history, 'atr', 'reset');
  expect(history).toMatchObject({
    lines: ['atr', 'reset'],
    warnings: [expect.stringContaining(said)],
  });
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test('a folder that cannot be written is no failure', async () => {
  const folder = join(scratchFolder(), 'state');
  const history = await open(join(folder, 'history.json'));
  writeFileSync(folder, '');
  await add(history, 'atr');
  expect(history).toMatchObject({
    lines: ['atr'],
    warnings: [expect.stringContaining('not being saved')],
  });
});

test.each([
  ['raw 00 B0 00 00 10', 'file', 'file'],
  ['00 D6 00 00 01 AA', 'never', 'session'],
  ['select 0101', 'file', 'file'],
  ['pin 80 --last-attempt', 'never', 'never'],
  ['exit', 'never', 'never'],
])('"%s" is kept: %s, or once accepted: %s', (line, ...expected) => {
  const fates = [{}, { sw: 0x9000 }];
  expect(fates.map((fate) => retentionOfLine(parseLine(line), fate))).toEqual(expected);
});

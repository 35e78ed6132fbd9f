import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, scratchFolder } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';
import { checkDestination } from '../src/destination.js';

const KEY = '00112233445566778899AABBCCDDEEFF';

function fileWith(content) {
  const path = join(scratchFolder(), 'out');
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

test.each([
  'sim:tachograph tachograph download',
  'sim:thai-id read --photo',
  'sim:piv piv certificate --out',
  'sim:AT24C01 mem dump --card AT24C01',
])('%s replaces a file only with --overwrite, and asks before the card is read', async (line) => {
  const path = fileWith(Buffer.alloc(128, 1));
  const args = ['--trace', '--reader', ...line.split(' '), path];
  expect(await runCli(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^Error: .* exists already.*--overwrite[^\n]*\n$/),
  });
  expect(readFileSync(path)).toEqual(Buffer.alloc(128, 1));
  expect((await runCli([...args.slice(1), '--overwrite'])).status).toBe(0);
  expect(readFileSync(path)).not.toEqual(Buffer.alloc(128, 1));
});

test.each([
  ['hex', `${KEY}\n`],
  ['raw bytes', Buffer.from(KEY, 'hex')],
  ['UTF-16', Buffer.from(`\ufeff${KEY}\r\n`, 'utf16le')],
  ['UTF-16 with no mark', Buffer.from(KEY, 'utf16le')],
  ['a backup', `{ "newKey": "${KEY}" }`],
  ['PEM', '-----BEGIN EC PRIVATE KEY-----\n'],
])('a key as %s is never replaced', async (_, content) => {
  await expect(checkDestination(fileWith(content), { overwrite: true })).rejects.toThrow(
    'holds a key',
  );
});

test('a file that appears while the card is read is kept', async () => {
  const path = fileWith();
  const destination = await checkDestination(path);
  writeFileSync(path, 'theirs');
  await expect(destination.write('ours')).rejects.toThrow('exists already');
  await expect(destination.remove()).rejects.toThrow('exists already');
  expect(readFileSync(path, 'utf8')).toBe('theirs');
});

test('an empty file and what the command wrote itself are replaced', async () => {
  const destination = await checkDestination(fileWith(''));
  await destination.write('first');
  await destination.write('second');
  expect(readFileSync(destination.path, 'utf8')).toBe('second');
});

test('a folder, a broken link and an input are refused at once', async () => {
  const [folder, link, input] = [fileWith(), fileWith(), fileWith('text')];
  mkdirSync(folder);
  symlinkSync('nowhere', link);
  const options = { overwrite: true, inputs: [undefined, input] };
  await expect(checkDestination(folder, options)).rejects.toThrow('not a regular file');
  await expect(checkDestination(link, options)).rejects.toThrow('not a regular file');
  await expect(checkDestination(input, options)).rejects.toThrow('also an input');
});

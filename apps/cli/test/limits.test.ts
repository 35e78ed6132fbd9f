import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import * as codec from '@acr3901/codec';
import { runCli, scratchFolder } from '@acr3901-internal/testing/cli';
import { testLimits } from '@acr3901-internal/testing/limits';
import { expect, test } from 'vitest';
import { History } from '../src/commands/shell/history.js';
import { readBytes } from '../src/files.js';
import { readKeyFile } from '../src/keys/master-key.js';
import { table } from '../src/output.js';

const MB = 2 ** 20;

function fileWith(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

testLimits({
  'text in a file': {
    limit: 4 * MB,
    refusal: 'limit of 4 MB',
    take: async (size) => (await readBytes(fileWith(Buffer.alloc(size)), 'it')).length,
  },
  'text in a pipe': {
    limit: 4 * MB,
    refusal: 'limit of 4 MB',
    take: async (size) =>
      (await readBytes(Readable.from(codec.splitBytes(Buffer.alloc(size), MB)), 'it')).length,
  },
  'a line piped to the shell': {
    limit: 512 * 1024,
    refusal: /^Error: Standard input, line 2: .* limit of 512 kB/,
    async take(size) {
      const input = `00 84 00 00 01\r\n${'#'.repeat(size)}\r\n00 84 00 00 01`;
      const { status, stdout, stderr } = await runCli(['--reader', 'sim', 'shell'], { input });
      expect(stdout.match(/^90 00/gm)).toHaveLength(status === 0 ? 2 : 1);
      if (status !== 0) throw new Error(stderr);
      return size;
    },
  },
  'a key file': {
    limit: 64 * 1024,
    refusal: 'limit of 64 kB',
    take: async (size) =>
      (await readKeyFile(fileWith('AB'.repeat(16).padEnd(size, '\n')))).length && size,
  },
  'the history file': {
    limit: 4 * MB,
    refusal: 'limit of 4 MB',
    async take(size) {
      const saved = { format: 'acr3901-shell-history', version: 1, lines: ['atr'] };
      const warnings = [];
      const warn = (warning) => warnings.push(warning);
      const history = new History(warn, fileWith(JSON.stringify(saved).padEnd(size)));
      await history.saved;
      if (warnings.length > 0) throw new Error(warnings[0]);
      return history.lines.length && size;
    },
  },
});

test('a table has no limit on its rows', () => {
  expect(table([...Array(200_000).fill(['a', 'b']), ['abc', 'd']])[0]).toBe('a    b');
});

import { expect, test } from 'vitest';
import { COMMANDS } from '../src/commands/index.js';
import { overview } from '../src/overview.js';
import { runCli } from './run.js';

const words = (text) => text.split(/\s+/);
const flags = (text) => text.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm).sort();

test.each(['--help', '-h', 'help', '--json --help'])('%s prints the overview', async (line) => {
  expect(await runCli(words(line))).toMatchObject({ status: 0, stdout: overview({}), stderr: '' });
});

test('the overview names every command, and the options that the parser takes', async () => {
  for (const name of Object.keys(COMMANDS)) expect(overview({})).toContain(`\n  ${name} `);
  const { stdout } = await runCli(['info', '--help']);
  expect(flags(overview({}))).toEqual(flags(stdout));
});

test.each([55, 60, 80, 120])('its lists fit %i columns, and lose no word', (columns) => {
  const text = overview({ columns });
  const listed = text.split('\n').filter((line) => line.startsWith('  '));
  expect(Math.max(...listed.map((line) => line.length))).toBeLessThanOrEqual(columns);
  expect(words(text)).toEqual(words(overview({ columns: 1000 })));
});

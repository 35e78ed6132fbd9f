import { runCli } from '@acr3901-internal/testing/cli';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/commands/index.js';

const flags = (text) => text.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm).sort();

test.each(['--help', '-h', 'help', '--json --help'])('%s names every command', async (line) => {
  const { status, stdout, stderr } = await runCli(line.split(' '));
  expect([status, stderr]).toEqual([0, '']);
  for (const [name, { summary }] of Object.entries(COMMANDS)) {
    expect(stdout).toMatch(new RegExp(`\\n  ${name} +${summary.slice(0, 20)}`));
  }
  expect(Math.max(...stdout.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(80);
});

test("a command's help repeats the global options", async () => {
  const [all, one] = await Promise.all([runCli(['--help']), runCli(['info', '--help'])]);
  expect(flags(one.stdout)).toEqual(flags(all.stdout));
});

test.each(['-1', '1.5', '1001', 'soon'])('--packet-delay %s is refused', async (delay) => {
  const { status, stderr } = await runCli(['--reader', 'sim', `--packet-delay=${delay}`, 'atr']);
  expect(status).toBe(2);
  expect(stderr).toMatch(/milliseconds from 0 to 1000/);
});

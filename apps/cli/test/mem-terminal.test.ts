import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { describeWith, lacking } from '../../../test/support/needs.js';
import { cliPath, scratchFolder } from './run.js';

/** Runs a subcommand on a pseudo-terminal, typing each answer when its prompt appears. */
async function converse(model: string, line: string, answers: [prompt: string, keys: string][]) {
  const command = `"${process.execPath}" "${cliPath}" --reader sim:${model} mem ${line} --card ${model}`;
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH },
  });
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  let screen = '';
  const waiting = [...answers];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
    if (waiting.length > 0 && screen.includes(waiting[0][0])) child.stdin.write(waiting.shift()[1]);
  });
  const [status] = await once(child, 'close');
  expect(waiting).toEqual([]);
  return { status, screen };
}

// The options of script are those of util-linux.
describeWith('mem on a terminal', lacking('script', '/proc/self'), () => {
  test('says what cannot be undone, and takes only "yes" for an answer', async () => {
    const agreed = await converse('SLE4442', 'protect 0 A2', [
      ['"yes"', 'yes\r'],
      ['card code', 'ffffff\r'],
    ]);
    expect(agreed.screen).toMatch(/never be written again.*Protected and verified/s);
    expect(agreed.screen).not.toContain('ffffff');
    const declined = await converse('SLE4442', 'protect 0 A2', [['"yes"', '\r']]);
    expect([agreed.status, declined.status]).toEqual([0, 2]);
  });

  test('asks about a consequence that only the card reveals', async () => {
    const { status, screen } = await converse('AT88SC102', 'write 0x16 00 --code FFFF', [
      ['"yes"', 'yes\r'],
    ]);
    expect([status, screen]).toEqual([0, expect.stringMatching(/Once cleared.*Wrote/s)]);
  });

  test('wants a new code twice', async () => {
    const { status, screen } = await converse('SLE4442', 'change-code --code FFFFFF', [
      ['new card code', '123456\r'],
      ['again', '123457\r'],
    ]);
    expect([status, screen]).toEqual([2, expect.stringContaining('differ')]);
  });

  test('ends with 130 on Ctrl-C at a prompt', async () => {
    expect((await converse('SLE4442', 'present-code', [['card code', '\x03']])).status).toBe(130);
  });

  test('draws a progress bar', async () => {
    const { screen } = await converse('AT24C64', 'dump card.bin', []);
    expect(screen).toMatch(/Reading \[#+-+\] 50%.*Saved 8192 bytes/s);
  });
});

import { describeWith } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { converse, lackingTerminal } from './terminal.js';

const mem = (model: string, line: string, answers: [prompt: string, keys: string][]) =>
  converse(`--reader sim:${model} mem ${line} --card ${model}`, answers);

describeWith('mem on a terminal', lackingTerminal, () => {
  test('says what cannot be undone, and takes only "yes" for an answer', async () => {
    const agreed = await mem('SLE4442', 'protect 0 A2', [
      ['"yes"', 'yes\r'],
      ['card code', 'ffffff\r'],
    ]);
    expect(agreed.screen).toMatch(/never be written again.*Protected and verified/s);
    expect(agreed.screen).not.toContain('ffffff');
    const declined = await mem('SLE4442', 'protect 0 A2', [['"yes"', '\r']]);
    expect([agreed.status, declined.status]).toEqual([0, 2]);
  });

  test('asks about a consequence that only the card reveals', async () => {
    const { status, screen } = await mem('AT88SC102', 'write 0x16 00 --code FFFF', [
      ['"yes"', 'yes\r'],
    ]);
    expect([status, screen]).toEqual([0, expect.stringMatching(/Once cleared.*Wrote/s)]);
  });

  test('wants a new code twice', async () => {
    const { status, screen } = await mem('SLE4442', 'change-code --code FFFFFF', [
      ['new card code', '123456\r'],
      ['again', '123457\r'],
    ]);
    expect([status, screen]).toEqual([2, expect.stringContaining('differ')]);
  });

  test('ends with 130 on Ctrl-C at a prompt', async () => {
    expect((await mem('SLE4442', 'present-code', [['card code', '\x03']])).status).toBe(130);
  });

  test('draws a progress bar', async () => {
    const { screen } = await mem('AT24C64', 'dump card.bin', []);
    expect(screen).toMatch(/Reading \[#+-+\] 50%.*Saved 8192 bytes/s);
  });
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { runCli, runJson, scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { holding } from './read-support.js';
import { converse, lackingTerminal } from './terminal.js';

const driver = (options?) =>
  holding(createSpecimen('tachograph', { generation: 1, lastDownloadDate: '2020-01-01' }, options));
const DOWNLOAD = ['tachograph', 'download', 'card.ddd'];
const lastDownload = async (options) => (await runJson([...options, 'read'])).json.lastDownloadDate;

test('download saves the file and leaves the card as it is', async () => {
  const [options, cwd] = [driver(), scratchFolder()];
  const { json, stderr } = await runJson([...options, ...DOWNLOAD], { cwd });
  expect([json, stderr]).toEqual([{ file: 'card.ddd', size: 26493, dateStored: false }, '']);
  expect(readFileSync(join(cwd, 'card.ddd'))).toHaveLength(26493);
  expect(await lastDownload(options)).toBe('2020-01-01');
});

test('the date is stored only with consent', async () => {
  const [options, cwd] = [driver({ selectsMasterFile: false }), scratchFolder()];
  const refused = await runJson([...options, ...DOWNLOAD, '--store-date'], { cwd });
  expect([refused.status, refused.json.error.code, readdirSync(cwd)]).toEqual([
    2,
    'CONSENT_REQUIRED',
    [],
  ]);
  const { json } = await runJson([...options, ...DOWNLOAD, '--store-date', '--yes'], { cwd });
  expect(json.dateStored).toBe(true);
  expect(Date.now() - Date.parse(await lastDownload(options))).toBeLessThan(25 * 3600_000);
});

test('a failed download leaves the old file', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'card.ddd'), 'old');
  const { status } = await runCli(['--reader', 'sim:piv', ...DOWNLOAD, '--overwrite'], { cwd });
  expect([status, readFileSync(join(cwd, 'card.ddd'), 'utf8')]).toEqual([1, 'old']);
});

describeWith('tachograph in a terminal', lackingTerminal, () => {
  test('asks before storing the date, and draws a bar', async () => {
    const line = [...driver(), ...DOWNLOAD, '--store-date'].join(' ');
    const { status, screen } = await converse(line, [['go ahead: ', 'yes\r']]);
    expect(status).toBe(0);
    expect(screen).toMatch(
      /\[#+-+\] 50% of 26493 bytes.*Saved 26493 bytes.*Stored the download date/s,
    );
  });

  test('leaves no file after Ctrl-C', async () => {
    const cwd = scratchFolder();
    const line = `--reader sim:tachograph --packet-delay 1 ${DOWNLOAD.join(' ')}`;
    const { status } = await converse(line, [['% of', '\x03']], { cwd });
    expect([status, readdirSync(cwd)]).toEqual([130, []]);
  });
});
